<?xml version="1.0"?>
<!-- An arm of six joints, whose shape is a row of spheres. It is no real product. -->
<robot name="arm">
  <link name="base">
    <inertial>
      <origin xyz="0 0 0.06"/> <mass value="4.0"/> <inertia ixx="0.032" iyy="0.032" izz="0.0107"/>
    </inertial>
    <collision><origin xyz="0 0 0.06"/><geometry><sphere radius="0.1"/></geometry></collision>
  </link>
  <link name="shoulder">
    <inertial>
      <origin xyz="0 0 0.05"/> <mass value="3.0"/> <inertia ixx="0.024" iyy="0.024" izz="0.008"/>
    </inertial>
    <collision><origin xyz="0 0 0.0"/><geometry><sphere radius="0.085"/></geometry></collision>
    <collision><origin xyz="0 0 0.1"/><geometry><sphere radius="0.085"/></geometry></collision>
  </link>
  <link name="upper_arm">
    <inertial>
      <origin xyz="0 0 0.23"/> <mass value="3.5"/> <inertia ixx="0.028" iyy="0.028" izz="0.0093"/>
    </inertial>
    <collision><origin xyz="0 0 0.07"/><geometry><sphere radius="0.065"/></geometry></collision>
    <collision><origin xyz="0 0 0.15"/><geometry><sphere radius="0.065"/></geometry></collision>
    <collision><origin xyz="0 0 0.23"/><geometry><sphere radius="0.065"/></geometry></collision>
    <collision><origin xyz="0 0 0.31"/><geometry><sphere radius="0.065"/></geometry></collision>
    <collision><origin xyz="0 0 0.39"/><geometry><sphere radius="0.065"/></geometry></collision>
  </link>
  <link name="forearm">
    <inertial>
      <origin xyz="0 0 0.08"/> <mass value="2.0"/> <inertia ixx="0.016" iyy="0.016" izz="0.0053"/>
    </inertial>
    <collision><origin xyz="0 0 0.0"/><geometry><sphere radius="0.055"/></geometry></collision>
    <collision><origin xyz="0 0 0.08"/><geometry><sphere radius="0.055"/></geometry></collision>
    <collision><origin xyz="0 0 0.16"/><geometry><sphere radius="0.055"/></geometry></collision>
  </link>
  <link name="tube">
    <inertial>
      <origin xyz="0 0 0.1"/> <mass value="1.2"/> <inertia ixx="0.0096" iyy="0.0096" izz="0.0032"/>
    </inertial>
    <collision><origin xyz="0 0 0.03"/><geometry><sphere radius="0.045"/></geometry></collision>
    <collision><origin xyz="0 0 0.1"/><geometry><sphere radius="0.045"/></geometry></collision>
    <collision><origin xyz="0 0 0.17"/><geometry><sphere radius="0.045"/></geometry></collision>
  </link>
  <link name="wrist">
    <inertial>
      <origin xyz="0 0 0.03"/> <mass value="0.7"/> <inertia ixx="0.0056" iyy="0.0056" izz="0.0019"/>
    </inertial>
    <collision><origin xyz="0 0 0.03"/><geometry><sphere radius="0.045"/></geometry></collision>
  </link>
  <link name="hand">
    <inertial>
      <origin xyz="0 0 0.066"/> <mass value="0.5"/> <inertia ixx="0.004" iyy="0.004" izz="0.0013"/>
    </inertial>
    <collision><origin xyz="0 0 0.02"/><geometry><sphere radius="0.04"/></geometry></collision>
    <collision><origin xyz="0 0.04 0.06"/><geometry><sphere radius="0.02"/></geometry></collision>
    <collision><origin xyz="0 -0.04 0.06"/><geometry><sphere radius="0.02"/></geometry></collision>
    <collision><origin xyz="0 0.04 0.095"/><geometry><sphere radius="0.016"/></geometry></collision>
    <collision><origin xyz="0 -0.04 0.095"/><geometry><sphere radius="0.016"/></geometry></collision>
  </link>
  <joint name="turn" type="revolute">
    <parent link="base"/> <child link="shoulder"/> <origin xyz="0 0 0.16"/> <axis xyz="0 0 1"/>
    <limit lower="-3.0" upper="3.0" effort="100" velocity="2"/>
  </joint>
  <joint name="lift" type="revolute">
    <parent link="shoulder"/> <child link="upper_arm"/> <origin xyz="0 0 0.12"/> <axis xyz="0 1 0"/>
    <limit lower="-1.9" upper="1.9" effort="100" velocity="2"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/> <child link="forearm"/> <origin xyz="0 0 0.44"/> <axis xyz="0 1 0"/>
    <limit lower="-2.4" upper="2.4" effort="100" velocity="2"/>
  </joint>
  <joint name="roll" type="revolute">
    <parent link="forearm"/> <child link="tube"/> <origin xyz="0 0 0.2"/> <axis xyz="0 0 1"/>
    <limit lower="-3.0" upper="3.0" effort="100" velocity="2"/>
  </joint>
  <joint name="bend" type="revolute">
    <parent link="tube"/> <child link="wrist"/> <origin xyz="0 0 0.2"/> <axis xyz="0 1 0"/>
    <limit lower="-1.9" upper="1.9" effort="100" velocity="2"/>
  </joint>
  <joint name="twist" type="revolute">
    <parent link="wrist"/> <child link="hand"/> <origin xyz="0 0 0.08"/> <axis xyz="0 0 1"/>
    <limit lower="-3.0" upper="3.0" effort="100" velocity="2"/>
  </joint>
</robot>
