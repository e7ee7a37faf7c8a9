using System.Text;
using Stekloff.Meshing;

namespace Stekloff.UnitTests.Meshing;

public class StepTextTests
{
    private const string Product = """
        #1 = PRODUCT('it''s #9; a part','','',()); #2 = PRODUCT_DEFINITION_FORMATION('','',#1);
        #3 = PRODUCT_DEFINITION('','',#2,$); #4 = PRODUCT_DEFINITION_SHAPE('','',#3);
        #5 = SHAPE_DEFINITION_REPRESENTATION(#4,#6); #6 = SHAPE_REPRESENTATION('',(),$);
        #7 = SHAPE_REPRESENTATION_RELATIONSHIP('','',#6,#8); /* #10 */
        #8 = ADVANCED_BREP_SHAPE_REPRESENTATION('',(#21,#20),$);
        #20 = MANIFOLD_SOLID_BREP('H\X2\00FC\X0\lle',$); #21 = BREP_WITH_VOIDS('core',$,());
        END-ISO-10303-21;
        """;

    [Fact]
    public void SolidsComeInTheOrderOfTheirProduct()
    {
        (string product, string[] solids) = Assert.Single(Read(Product).Products());
        Assert.Equal(["it's #9; a part", "core", "Hülle"], [product, .. solids]);
    }

    [Fact]
    public void AMissingEntityIsDamage()
    {
        Assert.Null(Read(Product).Damage);
        Assert.Contains("#20", Read(Product.Replace("#20 =", "#22 =")).Damage);
    }

    [Theory]
    [InlineData("SI_UNIT($,.METRE.)", "M")]
    [InlineData("SI_UNIT( .MILLI., .METRE. )", "MM")]
    [InlineData("SI_UNIT(.MILLI.,.METRE.); CONVERSION_BASED_UNIT('inch',#1) LENGTH_UNIT();", "INCH")]
    [InlineData("CONVERSION_BASED_UNIT('DEGREE',#1) PLANE_ANGLE_UNIT(); LENGTH_UNIT() SI_UNIT($,.METRE.)", "M")]
    [InlineData("SI_UNIT($,.METRE.); SI_UNIT(.MILLI.,.METRE.)", null)]
    public void TheUnitIsTheFilesOwn(string text, string? code) => Assert.Equal(code, Read(text).Unit?.Code);

    private static StepText Read(string text) => new(Encoding.UTF8.GetBytes(text));
}
