using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class PalettesTests
{
    [Theory]
    [InlineData(0, 0x21, 0x66, 0xAC)]
    [InlineData(0.5, 0xF7, 0xF7, 0xF7)]
    [InlineData(1, 0xB2, 0x18, 0x2B)]
    public void SignedValuesRunFromBlueThroughWhiteToRed(double share, params int[] colour)
    {
        int entry = Palettes.ShadeAt(share);
        for (int channel = 0; channel < 3; channel++)
            Assert.InRange(Palettes.Signed()[3 * entry + channel] - colour[channel], -2, 2);
    }
}
