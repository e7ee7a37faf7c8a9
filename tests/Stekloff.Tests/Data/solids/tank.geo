// A 3 × 2 × 1 tank in thirds: prisms, hexahedra, and tetrahedra that Gmsh joins to those with pyramids.
Point(1) = {0, 0, 0}; Point(2) = {0, 2, 0}; Line(1) = {1, 2};
Transfinite Curve{1} = 3;
left[] = Extrude{1, 0, 0}{Curve{1}; Layers{2};};
middle[] = Extrude{1, 0, 0}{Curve{left[0]}; Layers{2}; Recombine;};
right[] = Extrude{1, 0, 0}{Curve{middle[0]};};
Extrude{0, 0, 1}{Surface{left[1], middle[1]}; Layers{2}; Recombine;}
Extrude{0, 0, 1}{Surface{right[1]};}
Mesh.MeshSizeMax = 0.7;

e = 1e-3;
walls[] = Surface In BoundingBox{-e, -e, -e, 4, 3, 2};
walls[] -= Surface In BoundingBox{-e, -e, 1 - e, 4, 3, 2};
Physical Surface("walls") = walls[];
Physical Volume("water") = Volume{:};
