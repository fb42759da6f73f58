// Half of a lug, in mm. Mesh it with: gmsh -3 lug.geo
SetFactory("OpenCASCADE");
Box(1) = {-50, -20, 0, 50, 40, 5};
Cylinder(2) = {0, 0, 0, 0, 0, 5, 20};
Cylinder(3) = {0, 0, 0, 0, 0, 5, 10};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(5) = {Volume{4}; Delete;}{Volume{3}; Delete;};

Physical Volume("lug") = {5};
Physical Surface("root") = Surface In BoundingBox{-51, -21, -1, -49, 21, 6};
Physical Surface("bore") = Surface In BoundingBox{-11, -11, -1, 11, 11, 6};
Physical Surface("middle") = Surface In BoundingBox{-51, -21, -1, 21, 21, 1};

Mesh.MeshSizeMax = 7;
Mesh.MeshSizeFromCurvature = 20;
Mesh.ElementOrder = 2;
