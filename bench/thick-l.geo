// The L-shape, one unit thick: a single re-entrant edge, which ends on two faces.
SetFactory("OpenCASCADE");
Box(1) = {-1, -1, 0, 2, 2, 1};
Box(2) = {0, -1, 0, 1, 1, 1};
BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
