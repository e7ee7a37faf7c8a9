// A plain body. Its sides differ, so that no eigenvalue is multiple. The benchmark gives the size of the cells.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1.2, 1, 0.8};
