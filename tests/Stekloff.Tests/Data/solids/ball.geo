// A cube inside six curved blocks.
a = 0.3; b = 1/Sqrt(3);
Point(100) = {0, 0, 0};
x[] = {-1,1,1,-1,-1,1,1,-1}; y[] = {-1,-1,1,1,-1,-1,1,1}; z[] = {-1,-1,-1,-1,1,1,1,1};
p[] = {1,2,3,4,5,6,7,8,1,2,3,4}; q[] = {2,3,4,1,6,7,8,5,5,6,7,8};
For k In {0:7}
  Point(k+1) = {a*x[k], a*y[k], a*z[k]}; Point(k+11) = {b*x[k], b*y[k], b*z[k]}; Line(k+41) = {k+1, k+11};
EndFor
For k In {0:11}
  Line(k+1) = {p[k], q[k]}; Circle(k+21) = {p[k]+10, 100, q[k]+10};
  Curve Loop(k+21) = {k+1, q[k]+40, -(k+21), -(p[k]+40)}; Surface(k+21) = {k+21};
EndFor
e[] = {1,2,3,4, 5,6,7,8, 1,10,-5,-9, 2,11,-6,-10, 3,12,-7,-11, 4,9,-8,-12};
For f In {0:5}
  inner[] = e[{4*f:4*f+3}]; outer[] = {}; sides[] = {};
  For k In {0:3}
    outer[k] = inner[k] + 20*inner[k]/Fabs(inner[k]); sides[k] = Fabs(inner[k]) + 20;
  EndFor
  Curve Loop(f+1) = inner[]; Surface(f+1) = {f+1};
  Curve Loop(f+11) = outer[]; Surface(f+11) = {f+11} In Sphere {100};
  Surface Loop(f+1) = {f+1, f+11, sides[]}; Volume(f+1) = {f+1};
EndFor
Surface Loop(7) = {1:6}; Volume(7) = {7};
Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{:};
