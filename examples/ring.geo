// A ring, for the tutorial that starts from an STL file.
SetFactory("OpenCASCADE");
thickness = 0.4;
Torus(1) = {0, 0, 0, 1, thickness};
Mesh.CharacteristicLengthMax = 0.2;
