namespace Stekloff.Tests.Support;

public static class Geometries
{
    public const string LShape = """
        h = 0.12;
        Point(1) = {-1, -1, 0, h}; Point(2) = {0, -1, 0, h}; Point(3) = {0, 0, 0, h};
        Point(4) = {1, 0, 0, h}; Point(5) = {1, 1, 0, h}; Point(6) = {-1, 1, 0, h};
        For k In {1:6}
          Line(k) = {k, k % 6 + 1};
        EndFor
        Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
        Physical Surface("the body", 7) = {1};
        Physical Curve("notch", 3) = {2, 3};

        """;

    public const string LayeredDisk = """
        SetFactory("OpenCASCADE");
        Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, 0.5};
        BooleanFragments{ Surface{1, 2}; Delete; }{}
        Physical Surface("core") = {2};
        Physical Surface("shell") = {3};
        Mesh.MeshSizeMax = 0.16;

        """;

    public const string Ball = """
        SetFactory("OpenCASCADE");
        Sphere(1) = {0, 0, 0, 1};
        Mesh.MeshSizeMax = 0.5;

        """;
}
