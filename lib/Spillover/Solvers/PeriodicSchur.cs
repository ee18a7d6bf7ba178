using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spillover.Solvers;

/// <summary>
/// The eigenvalues of a long product of matrices, without forming it. An orthonormal frame is carried round the factors
/// a few times (orthogonal iteration), which makes each triangular. Only eigenvalues of like size are then multiplied
/// out together, so each is found to a small relative error. The result is the periodic Schur form of Bojanczyk, Golub
/// and Van Dooren (The periodic Schur decomposition: algorithms and applications, 1992), though they reach it by a QR
/// iteration. <see cref="Spectrum"/> takes the eigenvalues of each group.
/// </summary>
internal sealed class PeriodicSchur
{
    /// <summary>After these rounds, eigenvalues that differ by a factor of 1000 have come apart.</summary>
    private const int MostRounds = 4;

    /// <summary>Directions that a round mixes by less than this belong to different groups.</summary>
    private const double Apart = 1e-9;

    private readonly int size, first;
    private readonly List<double[,]> triangles = [];
    private readonly double[][] start, end;

    /// <param name="factors">The columns of each matrix, in the order in which they are applied.</param>
    /// <param name="known">
    /// If one invariant direction is known, its value after each factor. Its eigenvalue is left out.
    /// </param>
    public PeriodicSchur(List<double[][]> factors, List<double[]>? known)
    {
        size = factors[0].Length;
        first = known is null ? 0 : 1;

        // A frame without pattern, so that no symmetry keeps it out of a direction.
        double[] Irregular(int j) => [.. Enumerable.Range(1, size).Select(i => SplitMix.Share(j, i))];
        end = [.. Enumerable.Range(1, size).Select(Irregular)];
        start = end;
        Orthonormalise(end, known?[^1]);
        var rounds = size - first > 1 ? MostRounds : 1;
        for (var round = 0; round < rounds; round++)
        {
            start = end;
            triangles.Clear();
            for (var k = 0; k < factors.Count; k++)
            {
                var factor = factors[k];
                end = Array.ConvertAll(end, column => Apply(factor, column));
                triangles.Add(Orthonormalise(end, known?[k]));
            }
        }
    }

    /// <summary>The logarithm of the modulus of the known direction's eigenvalue.</summary>
    public double KnownLogarithm => triangles.Sum(triangle => Math.Log(Math.Abs(triangle[0, 0])));

    /// <summary>The logarithms of the eigenvalues; null if a factor was singular or not finite.</summary>
    public List<Complex>? Logarithms()
    {
        List<Complex> logarithms = [];
        var from = first;
        for (var to = first + 1; to <= size; to++)
        {
            if (!end[from..to].All(column => start[to..].All(other => Math.Abs(Dot(other, column)) < Apart)))
            {
                continue;
            }

            if (OfGroup(from, to - from) is not { } group)
            {
                return null;
            }

            logarithms.AddRange(group);
            from = to;
        }

        return logarithms;
    }

    private IEnumerable<Complex>? OfGroup(int from, int count)
    {
        var product = CreateMatrix.DenseIdentity<double>(count);
        var logScale = 0.0;
        foreach (var triangle in triangles)
        {
            product = CreateMatrix.Dense<double>(count, count, (i, j) => triangle[from + i, from + j]) * product;
            var norm = product.InfinityNorm();
            product.Divide(norm, product);
            logScale += Math.Log(norm);
        }

        var turn = CreateMatrix.Dense<double>(count, count, (i, j) => Dot(start[from + i], end[from + j]));
        if (!double.IsFinite(logScale) || !product.ForAll(double.IsFinite) || !turn.ForAll(double.IsFinite))
        {
            return null;
        }

        return Spectrum.Of((turn * product).ToRowMajorArray(), count).Select(value => Complex.Log(value) + logScale);
    }

    // Gram and Schmidt's method, with each projection done twice. It returns the triangular factor. With Math.NET's
    // matrices and QR instead, a four-state diagram with cycles takes 3.8 times as long.
    private double[,] Orthonormalise(double[][] columns, double[]? known)
    {
        var triangle = new double[size, size];
        var carried = columns[0];
        columns[0] = [.. known ?? carried];
        for (var j = 0; j < size; j++)
        {
            for (var pass = 0; pass < 2 * j; pass++)
            {
                var overlap = Dot(columns[pass % j], columns[j]);
                triangle[pass % j, j] += overlap;
                AddTo(columns[j], -overlap, columns[pass % j]);
            }

            triangle[j, j] = Math.Sqrt(Dot(columns[j], columns[j]));
            for (var i = 0; i < size; i++)
            {
                columns[j][i] /= triangle[j, j];
            }
        }

        triangle[0, 0] = Dot(columns[0], carried);
        return triangle;
    }

    private static double[] Apply(double[][] columns, double[] vector)
    {
        var image = new double[vector.Length];
        for (var j = 0; j < vector.Length; j++)
        {
            AddTo(image, vector[j], columns[j]);
        }

        return image;
    }

    private static void AddTo(double[] sum, double factor, double[] vector)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * vector[i];
        }
    }

    private static double Dot(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }
}
