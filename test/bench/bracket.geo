// An angle bracket with a rounded root, a rib and a bore, in mm. Mesh it with: gmsh -3 -setnumber size 3 bracket.geo
SetFactory("OpenCASCADE");
DefineConstant[size = 3];
Box(1) = {0, -20, 0, 70, 40, 12};
Box(2) = {0, -20, 0, 12, 40, 50};
Box(3) = {12, -20, 12, 8, 40, 8};
Cylinder(4) = {20, -20, 20, 0, 40, 0, 8};
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
Wedge(6) = {0, 0, -3, 28, 28, 6};
Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} {Volume{6};}
Translate {12, 0, 12} {Volume{6};}
BooleanUnion(7) = {Volume{1}; Delete;}{Volume{2, 5, 6}; Delete;};
Cylinder(8) = {54, 0, 0, 0, 0, 12, 8};
BooleanDifference(9) = {Volume{7}; Delete;}{Volume{8}; Delete;};

Physical Volume("bracket") = {9};
Physical Surface("wall") = Surface In BoundingBox{-1, -21, -1, 1, 21, 51};
Physical Surface("bore") = Surface In BoundingBox{45, -9, -1, 63, 9, 13};

Mesh.MeshSizeMax = size;
Mesh.MeshSizeFromCurvature = 90 / size;
Mesh.ElementOrder = 2;
