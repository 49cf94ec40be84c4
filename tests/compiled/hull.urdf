<robot name="hull">
  <link name="hull">
    <inertial><mass value="2"/><inertia ixx="1" iyy="1" izz="1"/></inertial>
  </link>
  <link name="vane"/>
  <joint name="hinge" type="continuous"><parent link="hull"/> <child link="vane"/></joint>
</robot>
