// Pinocchio behind a C interface, so that main.rs can time it by turns with ours.

#include <pinocchio/algorithm/aba-derivatives.hpp>
#include <pinocchio/algorithm/aba.hpp>
#include <pinocchio/algorithm/crba.hpp>
#include <pinocchio/algorithm/jacobian.hpp>
#include <pinocchio/algorithm/rnea-derivatives.hpp>
#include <pinocchio/algorithm/rnea.hpp>
#include <pinocchio/parsers/urdf.hpp>

#define EXPORT extern "C" __attribute__((visibility("default")))

namespace {
pinocchio::Model model;
pinocchio::Data data;

// As in peer.rs.
enum Task { Torques, Accelerations, TorqueDerivatives, AccelerationDerivatives, MassMatrix, Jacobians };

template <class Matrix> void append(double *&out, const Matrix &values) {
    for (Eigen::Index row = 0; row < values.rows(); row++)
        for (Eigen::Index column = 0; column < values.cols(); column++) *out++ = values(row, column);
}

// Pinocchio fills only the upper half of a symmetric matrix.
template <class Matrix> void append_symmetric(double *&out, const Matrix &upper) {
    append(out, Eigen::MatrixXd(upper.template selfadjointView<Eigen::Upper>()));
}

void append_results(double *&out, Task task) {
    switch (task) {
    case Torques: append(out, data.tau); break;
    case Accelerations: append(out, data.ddq); break;
    case TorqueDerivatives: append(out, data.dtau_dq), append(out, data.dtau_dv), append_symmetric(out, data.M); break;
    case AccelerationDerivatives: append(out, data.ddq_dq), append(out, data.ddq_dv), append_symmetric(out, data.Minv); break;
    case MassMatrix: append_symmetric(out, data.M); break;
    case Jacobians:
        for (int joint = 0; joint < model.nv; joint++) {
            append(out, data.oMi[joint + 1].toHomogeneousMatrix().topRows<3>().eval());
            append(out, data.J.col(joint).tail<3>());
            append(out, data.J.col(joint).head<3>());
        }
    }
}
} // namespace

// The number of velocities, or -1 if a joint of the file takes several numbers, as a continuous one does.
EXPORT int load(const char *file, bool floats) {
    // A global may be built before the constant that holds the default gravity.
    model = pinocchio::Model();
    if (floats) pinocchio::urdf::buildModel(file, pinocchio::JointModelFreeFlyer(), model);
    else pinocchio::urdf::buildModel(file, model);
    data = pinocchio::Data(model);
    return model.nq == model.njoints - 1 + 6 * floats ? model.nv : -1;
}

// The place of a joint among the velocities.
EXPORT int place(const char *joint) { return model.idx_vs.at(model.getJointId(joint)); }

// Each table has a row for each state. If `out` is null, results stay in Pinocchio's own memory, so
// that no copy is timed.
EXPORT void run(int task, bool in_world_frame, size_t count, const double *const tables[3], double *out) {
    const auto convention = in_world_frame ? pinocchio::Convention::WORLD : pinocchio::Convention::LOCAL;
    for (size_t state = 0; state < count; state++) {
        using Row = Eigen::Map<const Eigen::VectorXd>;
        const Row q(tables[0] + state * model.nq, model.nq);
        const Row v(tables[1] + state * model.nv, model.nv), a(tables[2] + state * model.nv, model.nv);
        switch (Task(task)) {
        case Torques: pinocchio::rnea(model, data, q, v, a); break;
        case Accelerations: pinocchio::aba(model, data, q, v, a, convention); break;
        case TorqueDerivatives: pinocchio::computeRNEADerivatives(model, data, q, v, a); break;
        case AccelerationDerivatives: pinocchio::computeABADerivatives(model, data, q, v, a); break;
        case MassMatrix: pinocchio::crba(model, data, q, convention); break;
        case Jacobians: pinocchio::computeJointJacobians(model, data, q); break;
        }
        if (out) append_results(out, Task(task));
    }
}
