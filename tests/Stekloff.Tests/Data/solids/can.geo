// A round tank of radius and depth 1, turned from a square: prisms on the axis, and hexahedra around them.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 0, 1}; Point(4) = {0, 0, 1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1};
last = 1;
For k In {1:4}
  quarter[] = Extrude{{0, 0, 1}, {0, 0, 0}, Pi/2}{Surface{last}; Layers{3}; Recombine;};
  last = quarter[0];
EndFor

e = 1e-3;
walls[] = Surface{:};
walls[] -= Surface In BoundingBox{-2, -2, 1 - e, 2, 2, 2};
Physical Surface("walls") = walls[];
Physical Volume("water") = Volume{:};
