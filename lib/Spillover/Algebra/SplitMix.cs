namespace Spillover.Algebra;

/// <summary>
/// The one source of numbers without pattern, for samples, starts, directions and noise: SplitMix64 (Steele, Lea and
/// Flood 2014). They are the same everywhere, whereas the platform's hashes and generators may change between versions.
/// </summary>
/// <param name="seed">Chooses the sequence that <see cref="Next()"/> gives.</param>
internal sealed class SplitMix(int seed)
{
    /// <summary>2^64 over the golden ratio.</summary>
    public const ulong Golden = 0x9E3779B97F4A7C15;

    private int drawn;

    /// <summary>It depends only on the name's spelling and the index, so related regions share their points.</summary>
    public static double Share(int index, string name) => Scaled(Hash(index, name));

    /// <summary>One coordinate, from 0 to 1, of the point with an index.</summary>
    public static double Share(int index, int coordinate) => Scaled(Mix(Mix((ulong)index) ^ (ulong)coordinate));

    /// <summary>The same, from -1 to 1.</summary>
    public static double Signed(int index, int coordinate) => 2 * Share(index, coordinate) - 1;

    /// <summary>A component, between 1/2 and 1 in size, of a direction that lies in no plane of symmetry.</summary>
    public static double Direction(int coordinate) => (coordinate % 3 == 1 ? -1 : 1) * (1 + Share(0, coordinate)) / 2;

    public static ulong Hash(int index, string name) =>
        name.Aggregate(Mix((ulong)index), (hash, letter) => Mix(hash ^ letter));

    public static ulong Mix(ulong z)
    {
        z += Golden;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>A number from 0 to 1.</summary>
    public double Next() => Share(seed, drawn++);

    /// <summary>A whole number from 0 up to, but not including, the limit.</summary>
    public int Next(int limit) => (int)(limit * Next());

    private static double Scaled(ulong bits) => (bits >> 11) / (double)(1UL << 53);
}
