using Stekloff.Methods.Parts;

namespace Stekloff.Methods.Guards;

/// <summary>
/// Runs a plain scheme's steps, and checks what its paper assumes: above all, that the coarse mesh is fine enough.
/// Where that fails, it takes a sturdier way or doubts the result. It has the scheme's name, defaults and cost.
/// </summary>
internal abstract class Guard(Method scheme) : Method
{
    public override MethodTraits Traits => scheme.Traits;

    public override MethodSettings Complete(MethodSettings given) => scheme.Complete(given);

    public override double Bytes(Sizes sizes) => scheme.Bytes(sizes);
}
