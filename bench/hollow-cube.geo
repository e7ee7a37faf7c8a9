// A cube with a cubic cavity: twelve re-entrant edges, which meet in eight corners.
SetFactory("OpenCASCADE");
Box(1) = {-1, -1, -1, 2, 2, 2};
Box(2) = {-0.5, -0.5, -0.5, 1, 1, 1};
BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
