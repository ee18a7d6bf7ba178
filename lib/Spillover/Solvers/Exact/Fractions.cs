namespace Spillover.Solvers;

/// <summary>
/// <see cref="Rational"/> arithmetic with a limit on work. Unlike a <see cref="ModularTrace"/>, it leaves nothing to
/// chance, as a proof must not.
/// </summary>
internal sealed class Fractions(long work) : IField<Rational>
{
    public WorkBudget Algebra { get; set; } = new(work);

    public Rational One => 1;

    public Rational Constant(Rational value) => value;

    public Rational Product(Rational a, Rational b)
    {
        // Long numbers are paid for by their length, so that the limit on work is also one on time.
        var words = (a.BitLength + b.BitLength) / 32;
        Algebra.Spend(words + words * words / 16);
        return a * b;
    }

    public Rational AddProduct(Rational a, Rational b, Rational c) => a + Product(b, c);
}
