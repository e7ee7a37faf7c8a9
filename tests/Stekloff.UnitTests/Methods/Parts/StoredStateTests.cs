using Stekloff.Methods.Parts;
using Stekloff.Runtime;

namespace Stekloff.UnitTests.Methods.Parts;

public class StoredStateTests
{
    [Fact]
    public void AStageIsReadAsItWasWritten()
    {
        Stage[] stages = [new("step 1", 1L << 40, 3, 7, [new(1, 2)], [1e-9], null), new("fine", 5, 1, 1, [3], null, 0)];
        foreach (Stage stage in stages)
        {
            using var stream = new MemoryStream();
            new BinaryWriter(stream).Write(stage);
            stream.Position = 0;
            Assert.Equivalent(stage, new BinaryReader(stream).ReadStage(), strict: true);
        }
    }
}
