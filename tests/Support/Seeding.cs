using CsCheck;

namespace Spillover.TestSupport;

/// <summary>Repeatable random cases.</summary>
internal static class Seeding
{
    /// <summary>The same values on every run; CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 2026);
        return [.. Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _))];
    }
}
