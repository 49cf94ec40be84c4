<robot name="spindle">
  <link name="base"/>
  <link name="rotor">
    <inertial><origin xyz="0 0 1000"/><mass value="100"/><inertia ixx="1" iyy="1" izz="0.01"/></inertial>
  </link>
  <joint name="spin" type="continuous"><parent link="base"/> <child link="rotor"/> <axis xyz="0 0 1"/></joint>
</robot>
