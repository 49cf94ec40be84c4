<?xml version="1.0"?>
<!-- Every kind of joint, with skew axes, a branch, and names that are no identifiers. -->
<robot name="odd">
  <link name="base">
    <inertial><origin xyz="0.1 0 0"/><mass value="3"/><inertia ixx="0.3" iyy="0.2" izz="0.25" ixy="0.01"/></inertial>
    <collision><geometry><sphere radius="0.2"/></geometry></collision>
  </link>
  <link name="arm-1">
    <inertial><origin xyz="0 0.1 0.2" rpy="0.3 0 0"/><mass value="2"/><inertia ixx="0.03" iyy="0.04" izz="0.02"/></inertial>
    <collision><origin xyz="0 0 0.2"/><geometry><sphere radius="0.1"/></geometry></collision>
  </link>
  <link name="arm_1">
    <inertial><origin xyz="0.2 0 0"/><mass value="1"/><inertia ixx="0.01" iyy="0.02" izz="0.02" iyz="0.001"/></inertial>
    <collision><origin xyz="0.1 0 0"/><geometry><sphere radius="0.1"/></geometry></collision>
    <collision><origin xyz="0.2 0 0"/><geometry><sphere radius="0.08"/></geometry></collision>
    <collision><origin xyz="0.3 0.1 0"/><geometry><sphere radius="0.06"/></geometry></collision>
    <collision><origin xyz="0.4 0 0.1"/><geometry><sphere radius="0.15"/></geometry></collision>
  </link>
  <link name="2nd &quot;tip&quot;">
    <collision><origin xyz="0 0.1 0"/><geometry><sphere radius="0.1"/></geometry></collision>
  </link>
  <link name="finger">
    <inertial><origin xyz="0 0 0.1"/><mass value="0.5"/><inertia ixx="0.002" iyy="0.003" izz="0.002"/></inertial>
    <collision><origin xyz="0 0 0.3"/><geometry><sphere radius="0.1"/></geometry></collision>
  </link>
  <link name="sled">
    <inertial><origin xyz="0 0.1 0"/><mass value="1.5"/><inertia ixx="0.02" iyy="0.03" izz="0.04"/></inertial>
    <collision><geometry><sphere radius="0.3"/></geometry></collision>
  </link>
  <joint name="slide" type="prismatic">
    <parent link="arm-1"/> <child link="arm_1"/> <origin xyz="0 0 0.3" rpy="0.2 -0.4 1"/> <axis xyz="1 2 -2"/>
    <limit lower="-1" upper="1"/>
  </joint>
  <joint name="turn" type="continuous">
    <parent link="base"/> <child link="arm-1"/> <origin xyz="0 0.1 0.2" rpy="-1.57079632679 0 0"/> <axis xyz="0 -1 0"/>
  </joint>
  <joint name="weld" type="fixed">
    <parent link="arm_1"/> <child link="2nd &quot;tip&quot;"/> <origin xyz="0.4 0 0" rpy="0 3.14159265359 0"/>
  </joint>
  <joint name="follow" type="continuous">
    <parent link="2nd &quot;tip&quot;"/> <child link="finger"/> <axis xyz="0 0.6 0.8"/>
    <mimic joint="turn" multiplier="-1.5" offset="0.25"/>
  </joint>
  <joint name="glide" type="planar">
    <parent link="base"/> <child link="sled"/> <origin xyz="0 0 0.1"/> <axis xyz="0 0 1"/>
  </joint>
</robot>
