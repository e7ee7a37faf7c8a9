using Stekloff.Adaptivity;
using Stekloff.Methods.Parts;

namespace Stekloff.UnitTests.Adaptivity;

public class ProgressTests
{
    private static Goal SomeGoal =>
        Steering.For(Samples.Run("problem.type=steklov mesh.domain=slit"), hasManyModes: false).Goal;

    [Theory]
    [InlineData(0.1, false)]
    [InlineData(0.9, true)]
    public void ChecksThatStopFallingEndTheRunAfterACheckpointToo(double ratio, bool stops)
    {
        var progress = new Progress();
        for (int step = 0; step < 3; step++)
        {
            progress.NoteCheck(Math.Pow(ratio, step));
            progress.NoteStep(1000, 0.1);
        }
        using var stream = new MemoryStream();
        progress.Write(new BinaryWriter(stream));
        stream.Position = 0;
        var resumed = new Progress();
        resumed.Read(new BinaryReader(stream));

        Assert.Equal(stops, progress.Obstacle(SomeGoal, 1000, 4) is not null);
        Assert.Equal(stops, resumed.Obstacle(SomeGoal, 1000, 4) is not null);
    }
}
