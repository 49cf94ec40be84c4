//! Pinocchio, loaded from the libraries that `robots.sh` builds.
#![expect(unsafe_code, reason = "the peer is in C++")]

use std::ffi::{CString, c_char, c_int};

use clifford_algebra::robot::Robot;
use clifford_benches::Contender;
use libloading::Library;

pub const STATES: usize = 1024;

/// As in pinocchio.cpp.
#[derive(Clone, Copy)]
pub enum Task {
    Torques,
    Accelerations,
    TorqueDerivatives,
    AccelerationDerivatives,
    MassMatrix,
    Jacobians,
}

impl Task {
    /// How many results a state has, and the length of each, for `width` velocities.
    pub fn size(self, width: usize) -> (usize, usize) {
        match self {
            Self::Torques | Self::Accelerations => (1, width),
            Self::TorqueDerivatives | Self::AccelerationDerivatives => (3, width * width),
            Self::MassMatrix => (1, width * width),
            Self::Jacobians => (1, (12 + 6) * width),
        }
    }
}

type Run = unsafe extern "C" fn(c_int, bool, usize, *const *const f64, *mut f64);

/// Each build of Pinocchio with a robot loaded, and random states to run it on.
pub struct Peer {
    /// Positions, velocities, and accelerations or torques.
    pub states: [Vec<f64>; 3],
    /// The same in Pinocchio's order.
    reordered: [Vec<f64>; 3],
    /// Where Pinocchio has each of our velocities.
    places: Vec<usize>,
    builds: [(&'static str, Run, Library); 2],
}

impl Peer {
    pub fn load(folder: &str, file: &str, robot: &Robot) -> Self {
        let (floats, width) = (robot.has_floating_base(), robot.velocity_count());
        let mut places = Vec::new();
        // SAFETY: each library is pinocchio.cpp, which declares these functions so.
        let builds = ["vector", "scalar"].map(|build| unsafe {
            let library = Library::new(format!("{folder}/libclifford_race_{build}.so")).unwrap();
            let load = library.get::<unsafe extern "C" fn(*const c_char, bool) -> c_int>(b"load");
            let found = load.unwrap()(CString::new(file).unwrap().as_ptr(), floats);
            assert_eq!(found, width as c_int, "no joint may be continuous, planar or floating");
            let place =
                library.get::<unsafe extern "C" fn(*const c_char) -> c_int>(b"place").unwrap();
            places = if floats { vec![3, 4, 5, 0, 1, 2] } else { Vec::new() };
            for joint in robot.driven_joints() {
                places.push(place(CString::new(&*joint.name).unwrap().as_ptr()) as usize);
            }
            (build, *library.get::<Run>(b"run").unwrap(), library)
        });

        let mut rng = fastrand::Rng::with_seed(1);
        let mut states = [robot.position_count(), width, width]
            .map(|each| Vec::from_iter((0..STATES * each).map(|_| rng.f64() * 4.0 - 2.0)));
        let mut position_places = places.clone();
        if floats {
            position_places = (0..7).chain(places[6..].iter().map(|place| place + 1)).collect();
            for row in states[0].chunks_mut(width + 1) {
                let norm = row[3..7].iter().map(|x| x * x).sum::<f64>().sqrt();
                row[3..7].iter_mut().for_each(|x| *x /= norm);
            }
        }
        let mut reordered = states.clone();
        for (table, places) in [&position_places, &places, &places].into_iter().enumerate() {
            for (i, &number) in states[table].iter().enumerate() {
                reordered[table][i - i % places.len() + places[i % places.len()]] = number;
            }
        }
        Self { states, reordered, places, builds }
    }

    /// Each of Pinocchio's ways to do the task.
    pub fn contenders(&self, task: Task) -> Vec<Contender<'_>> {
        let ways: &[(&str, bool)] = match task {
            Task::Torques => &[("`rnea`", false)],
            Task::Accelerations => &[("local `aba`", false), ("world `aba`", true)],
            Task::TorqueDerivatives => &[("`computeRNEADerivatives`", true)],
            Task::AccelerationDerivatives => &[("`computeABADerivatives`", true)],
            Task::MassMatrix => &[("local `crba`", false), ("world `crba`", true)],
            Task::Jacobians => &[("`computeJointJacobians`", true)],
        };
        let all = ways.iter().flat_map(|way| self.builds.iter().map(move |build| (way, build)));
        let contender =
            |(&(name, in_world_frame), &(build, run, _)): (&(&str, bool), &(&str, Run, _))| {
                let tables = self.reordered.each_ref().map(|table| table.as_ptr());
                // SAFETY: it reads three tables of states, and `out` is null or has room for all results.
                let run = move |out| unsafe {
                    run(task as c_int, in_world_frame, STATES, tables.as_ptr(), out)
                };
                let read = move |(): &()| {
                    let (parts, each) = task.size(self.places.len());
                    let mut results = vec![f64::NAN; STATES * parts * each];
                    run(results.as_mut_ptr());
                    results
                        .chunks(each)
                        .flat_map(|result| self.in_our_order(task, result))
                        .collect()
                };
                let name = format!("Pinocchio, {name}, {build} build");
                Contender::new(&name, (), move |()| run(std::ptr::null_mut()), read)
            };
        all.map(contender).collect()
    }

    fn in_our_order(&self, task: Task, result: &[f64]) -> Vec<f64> {
        let length = result.len() / self.places.len();
        let rows = self.places.iter().map(|place| &result[place * length..][..length]);
        match task {
            Task::Torques | Task::Accelerations | Task::Jacobians => {
                rows.flatten().copied().collect()
            }
            _ => rows.flat_map(|row| self.places.iter().map(|&place| row[place])).collect(),
        }
    }
}
