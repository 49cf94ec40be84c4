//! Real robots, compiled.

mod agreement;

use agreement::{assert_agrees, read};

macro_rules! robots {
    ($($name:ident $file:literal $($floating:ident)?;)*) => {$(
        clifford_urdf::robot!($name, $file, $($floating)?);

        #[test]
        #[ignore = "needs ../shared"]
        fn $name() {
            let floats = !stringify!($($floating)?).is_empty();
            assert_agrees!($name, if floats { read($file).with_floating_base() } else { read($file) });
        }
    )*};
}

robots! {
    panda "../shared/data/robots/panda.urdf";
    spherized "../shared/data/robots/panda_spherized.urdf";
    ur5 "../shared/data/robots/ur5_robot.urdf";
    baxter "../shared/data/robots/baxter.urdf";
    solo "../shared/data/robots/solo12.urdf" floating;
    talos "../shared/data/robots/talos_reduced.urdf" floating;
}
