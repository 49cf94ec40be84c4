// Pinocchio behind a C interface, so that main.rs can time it by turns with ours.

#include <pinocchio/algorithm/aba.hpp>
#include <pinocchio/algorithm/crba.hpp>
#include <pinocchio/algorithm/jacobian.hpp>
#include <pinocchio/algorithm/rnea.hpp>
#include <pinocchio/parsers/urdf.hpp>

#define EXPORT extern "C" __attribute__((visibility("default")))

namespace {
pinocchio::Model model;
pinocchio::Data data;

// As in main.rs.
enum Task { Torques, Accelerations, MassMatrix, Jacobians };

template <class Matrix> void append(double *&out, const Matrix &values) {
    for (Eigen::Index row = 0; row < values.rows(); row++)
        for (Eigen::Index column = 0; column < values.cols(); column++) *out++ = values(row, column);
}

void append_results(double *&out, Task task) {
    if (task == Torques) append(out, data.tau);
    if (task == Accelerations) append(out, data.ddq);
    if (task == MassMatrix) append(out, Eigen::MatrixXd(data.M.selfadjointView<Eigen::Upper>()));
    for (int joint = 0; task == Jacobians && joint < model.nv; joint++) {
        append(out, data.oMi[joint + 1].toHomogeneousMatrix().topRows<3>().eval());
        append(out, data.J.col(joint).tail<3>());
        append(out, data.J.col(joint).head<3>());
    }
}
} // namespace

// The number of joints, or -1 if one takes several numbers, as a continuous joint does.
EXPORT int load(const char *file) {
    // A global may be built before the constant that holds the default gravity.
    model = pinocchio::Model();
    pinocchio::urdf::buildModel(file, model);
    data = pinocchio::Data(model);
    return model.nq == model.njoints - 1 ? model.nq : -1;
}

// `states` holds all positions, all velocities, and all accelerations or torques. If `out` is null,
// results stay in Pinocchio's own memory, so that no copy is timed.
EXPORT void run(int task, bool in_world_frame, size_t count, const double *states, double *out) {
    const auto convention = in_world_frame ? pinocchio::Convention::WORLD : pinocchio::Convention::LOCAL;
    for (size_t state = 0; state < count; state++) {
        const auto row = [&](size_t table) {
            return Eigen::Map<const Eigen::VectorXd>(states + (table * count + state) * model.nv, model.nv);
        };
        switch (Task(task)) {
        case Torques: pinocchio::rnea(model, data, row(0), row(1), row(2)); break;
        case Accelerations: pinocchio::aba(model, data, row(0), row(1), row(2), convention); break;
        case MassMatrix: pinocchio::crba(model, data, row(0), convention); break;
        case Jacobians: pinocchio::computeJointJacobians(model, data, row(0)); break;
        }
        if (out) append_results(out, Task(task));
    }
}
