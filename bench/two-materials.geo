// An L-shaped body with a polygonal inclusion: about 4,000 nodes, and a million after four refinements.
h = 0.0296;
Point(1) = {-1, -1, 0, h}; Point(2) = {0, -1, 0, h}; Point(3) = {0, 0, 0, h};
Point(4) = {1, 0, 0, h}; Point(5) = {1, 1, 0, h}; Point(6) = {-1, 1, 0, h};
Point(7) = {-0.7, 0.2, 0, h}; Point(8) = {-0.2, 0.3, 0, h}; Point(9) = {-0.4, 0.75, 0, h};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {7, 8}; Line(8) = {8, 9}; Line(9) = {9, 7};
Curve Loop(1) = {1:6}; Curve Loop(2) = {7:9};
Plane Surface(1) = {1, 2}; Plane Surface(2) = {2};
Physical Surface("body", 1) = {1};
Physical Surface("inclusion", 2) = {2};
