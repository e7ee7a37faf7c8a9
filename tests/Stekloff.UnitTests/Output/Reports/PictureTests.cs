using System.Text;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class PictureTests
{
    [Fact]
    public void PicturesAreReadBackFromAPage()
    {
        var picture = new Picture("\"λ\" <1>", [1, 2, 3, 4], "core\ncoat & air");
        Picture read = Picture.ReadFrom($"<img src=\"x\">{Encoding.UTF8.GetString(picture.Html().ToBytes())}").Single();
        Assert.Equal((picture.Caption, picture.Legend), (read.Caption, read.Legend));
        Assert.Equal(picture.Image, read.Image);
    }
}
