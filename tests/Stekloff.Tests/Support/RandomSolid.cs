using System.Text;

namespace Stekloff.Tests.Support;

/// <summary>
/// Gmsh scripts of solids as a CAD user builds them: one primitive, perhaps joined to or cut by another.
/// </summary>
public static class RandomSolid
{
    /// <summary>A script, the same with the solid moved, turned and rescaled, and that scale.</summary>
    public static (string Script, string Copy, double Scale) Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => Math.Round(least + (most - least) * random.NextDouble(), 2);
        string Vector(double most) => $"{{{Between(-most, most)}, {Between(-most, most)}, {Between(0.1, most)}}}";
        string Box(int tag, double size) =>
            $"Box({tag}) = {{{-size / 2}, {-size / 2}, {-size / 2}, {size * Between(0.8, 1.5)}, {size}, "
            + $"{size * Between(0.8, 1.5)}}};";
        string Primitive(int tag, double size) =>
            random.Next(6) switch
            {
                0 => Box(tag, size),
                1 => $"Cylinder({tag}) = {{0, 0, {-size}, 0, 0, {2 * size}, {size * Between(0.3, 0.8)}}};",
                2 => $"Sphere({tag}) = {{0, 0, 0, {size * Between(0.6, 0.9)}}};",
                3 => $"Cone({tag}) = {{0, 0, {-size / 2}, 0, 0, {1.5 * size}, {size * Between(0.5, 0.9)}, "
                    + $"{size * 0.3 * random.Next(2)}}};",
                4 => $"Torus({tag}) = {{0, 0, 0, {0.7 * size}, {size * Between(0.2, 0.4)}}};",
                _ when tag == 1 =>
                    $"{Box(tag, size)} Fillet{{1}}{{1:{random.Next(2) * 11 + 1}}}{{{Between(0.1, 0.3)}}}",
                _ => Box(tag, size),
            };

        var script = new StringBuilder("SetFactory(\"OpenCASCADE\");\n").AppendLine(Primitive(1, 1));
        if (random.Next(4) is > 0 and int operation)
        {
            script.AppendLine(Primitive(2, Between(0.5, 0.9)));
            script.AppendLine($"Rotate{{{Vector(1)}, {{0, 0, 0}}, {Between(0, 3)}}}{{Volume{{2}};}}");
            script.AppendLine($"Translate{Vector(0.5)}{{Volume{{2}};}}");
            string name = operation switch
            {
                1 => "Union",
                2 => "Difference",
                _ => "Intersection",
            };
            script.AppendLine($"Boolean{name}{{Volume{{1}}; Delete;}}{{Volume{{2}}; Delete;}}");
        }
        string moves =
            $"Rotate{{{Vector(1)}, {{0, 0, 0}}, "
            + $"{Between(0, 3)}}}{{Volume{{:}};}}\nTranslate{Vector(20)}{{Volume{{:}};}}\n";
        return (script.ToString(), script + moves, Math.Pow(10, Between(-3, 3)));
    }
}
