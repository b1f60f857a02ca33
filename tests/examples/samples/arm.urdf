<?xml version="1.0"?>
<robot name="desk-arm">
  <material name="steel"><color rgba="0.6 0.6 0.7 1"/></material>
  <link name="base">
    <visual>
      <geometry><cylinder radius="0.1" length="0.04"/></geometry>
      <origin xyz="0 0 0.02"/>
      <material name="steel"/>
    </visual>
    <collision><geometry><box size="0.2 0.2 0.04"/></geometry></collision>
    <inertial>
      <mass value="2.5"/>
      <inertia ixx="0.007" ixy="0" ixz="0" iyy="0.007" iyz="0" izz="0.0125"/>
    </inertial>
  </link>
  <link name="boom">
    <inertial>
      <origin xyz="0 0 0.15" rpy="0 0 0"/>
      <mass value="0.75"/>
      <inertia ixx="6e-3" ixy="0" ixz="0" iyy="6e-3" iyz="0" izz="1e-4"/>
    </inertial>
    <visual name="shell">
      <geometry><mesh filename="meshes/boom.stl"/></geometry>
      <material name="wood"><texture filename="textures/oak.png"/></material>
    </visual>
  </link>
  <link name="tip">
    <collision><geometry><sphere radius="0.01"/></geometry></collision>
  </link>
  <joint name="shoulder" type="revolute">
    <parent link="base"/>
    <child link="boom"/>
    <origin xyz="0 0 0.04"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.5" upper="1.5" effort="12" velocity="2"/>
    <dynamics damping="0.3"/>
    <calibration rising="0.1"/>
    <safety_controller k_velocity="10"/>
  </joint>
  <joint name="wrist" type="continuous">
    <parent link="boom"/>
    <child link="tip"/>
    <mimic joint="shoulder"/>
  </joint>
  <gazebo reference="boom"><mu1>0.2</mu1></gazebo>
</robot>
