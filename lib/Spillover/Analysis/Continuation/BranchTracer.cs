namespace Spillover;

/// <summary>
/// Follows one branch by pseudo-arclength continuation (Keller). A step is kept only if it resolves both the curve and the real
/// part of every eigenvalue, and anything that changes sign must do so in a very short step.
/// </summary>
internal sealed class BranchTracer(CurveSpace space, FaceCurve face)
{
    private const double LongestStep = 0.15, CrossingStep = 1e-4, FinestStep = 1e-6, ShortestStep = 1e-11;
    private const double LeastCosine = 0.99, CrossingCosine = 0.9999;
    private const int StepsAcrossAxis = 80;

    /// <summary>
    /// The nodes in both directions from a seed. At a <see cref="BranchEnd.Boundary"/> the last one is just past it.
    /// </summary>
    public TracedBranch Trace(CurveNode seed)
    {
        seed = seed.Tangent[^1] < 0 ? seed.Reversed() : seed;
        List<CurveNode> forward = [seed], backward = [seed.Reversed()];
        var last = Extend(forward);
        var first = last == BranchEnd.Closed ? last : Extend(backward);
        return new(space, face, [.. backward.Skip(1).Reverse().Select(node => node.Reversed()), .. forward], first, last);
    }

    private BranchEnd Extend(List<CurveNode> nodes)
    {
        var (step, growth) = (1e-3, 2.0);
        while (!space.IsExhausted)
        {
            var here = nodes[^1];
            if (space.Forbidden(here.Point, here.Accuracy).Length > 0)
            {
                return BranchEnd.Boundary;
            }

            if (space.IsUnbounded(here.Point))
            {
                return BranchEnd.Unbounded;
            }

            var end = here.Tangent[^1] > 0 ? space.Range.To : space.Range.From;
            var toEnd = Math.Abs((end - here.Parameter) / here.Tangent[^1]);
            if (here.Parameter == end)
            {
                return BranchEnd.RangeEnd;
            }

            step = Math.Min(Math.Min(step, LongestStep),
                space.Range.WidthAt(here.Parameter) / StepsAcrossAxis / Math.Abs(here.Tangent[^1]));
            var next = step >= toEnd ? Land(here, toEnd, end) : Step(here, step);
            if (next is null || !Resolves(here, next))
            {
                next = here.IsNearSingularity && step < CrossingStep ? Leap(here, toEnd) : null;
            }

            if (next is not null && nodes.Count > 3 && TracedBranch.Passes(space, face, here, next, nodes[0].Point))
            {
                nodes.Add(nodes[0]);
                return BranchEnd.Closed;
            }

            if (next is not null)
            {
                nodes.Add(next);
                (step, growth) = (step * growth, 2);
                continue;
            }

            // The equations are often singular at an end of the range, and then it can only be approached.
            if (space.IsAtEnd(here.Point, 1e-9) && toEnd < CrossingStep)
            {
                return BranchEnd.RangeEnd;
            }

            (step, growth) = (Math.Min(step, toEnd) * 0.4, 1);
            if (step < Math.Max(ShortestStep, 10 * here.Accuracy))
            {
                if (EndAtStall(here) is { } reason)
                {
                    return reason;
                }

                if (TurnCorner(nodes) is not { } beyond)
                {
                    return BranchEnd.Stalled;
                }

                nodes[^1] = here with { IsCorner = true };
                nodes.Add(beyond);
                step = FinestStep;
            }
        }

        return BranchEnd.WorkLimit;
    }

    private CurveNode? Step(CurveNode here, double step) =>
        face.Correct(CurveSpace.Add(here.Point, step, here.Tangent), here.Tangent) is { } point
        && point[^1] >= space.Range.From && point[^1] <= space.Range.To
            ? Accept(here, point, step)
            : null;

    // Where branches meet, rounding error hides which is which. The shortest step that comes out straight on the other side is
    // safe.
    private CurveNode? Leap(CurveNode here, double toEnd) => Enumerable.Range(0, 16)
        .Select(doublings => Math.ScaleB(FinestStep, doublings))
        .TakeWhile(step => step < toEnd)
        .Select(step => Step(here, step))
        .FirstOrDefault(next => next is { IsNearSingularity: false });

    private CurveNode? Land(CurveNode here, double step, double end)
    {
        var (guess, normal) = (CurveSpace.Add(here.Point, step, here.Tangent), new double[here.Point.Length]);
        (guess[^1], normal[^1]) = (end, 1);
        return face.Correct(guess, normal) is { } point ? Accept(here, [.. point[..^1], end], step) : null;
    }

    private CurveNode? Accept(CurveNode here, double[] point, double step)
    {
        var drift = space.Length(here.Point, CurveSpace.Add(CurveSpace.Add(point, -1, here.Point), -step, here.Tangent));
        return drift <= 0.1 * step + 10 * here.Accuracy && face.Examine(point, here.Tangent) is { } next
            && space.Cosine(here.Point, here.Tangent, next.Tangent) >= LeastCosine
                ? next
                : null;
    }

    private bool Resolves(CurveNode here, CurveNode next)
    {
        var arc = new Arc(space, here, next);

        // Near a branch point nodes lose accuracy, so the step across it must not be too short either.
        var isStraight = arc.Length <= FinestStep || space.Cosine(here.Point, here.Tangent, next.Tangent) >= CrossingCosine;
        var isShort = isStraight
            && arc.Length <= Math.Clamp(1e6 * Math.Max(here.Accuracy, next.Accuracy), CrossingStep, 100 * CrossingStep);
        var turns = here.Tangent[^1] > 0 != next.Tangent[^1] > 0 && face.IsNonsingular(here);
        if (!isShort && (turns || space.Forbidden(next.Point, next.Accuracy).Length > 0))
        {
            return false;
        }

        if (arc.Length <= FinestStep)
        {
            return true;
        }

        var middle = arc.At(0.5);
        if (face.EigenvaluesAt(middle) is not { } between)
        {
            return false;
        }

        for (var k = 0; k < between.Length; k++)
        {
            var (first, last) = (here.Eigenvalues[k], next.Eigenvalues[k]);
            var noise = first.Uncertainty + last.Uncertainty;
            if ((here.Side(k) != 0 || next.Side(k) != 0)
                && !IsResolved(first.Value.Real, between[k].Value.Real, last.Value.Real, noise, isShort))
            {
                return false;
            }
        }

        // A state could also dip below zero and come back within the step.
        return isShort || space.Forbidden(middle, Math.Max(here.Accuracy, next.Accuracy)).Length == 0;
    }

    // A function that is this nearly straight over a step hides no pair of zeros in it.
    private static bool IsResolved(double first, double middle, double last, double noise, bool isShort)
    {
        var bend = Math.Abs(middle - (first + last) / 2) - noise;
        return first > 0 == last > 0
            ? bend <= 0.2 * Math.Min(Math.Abs(first), Math.Abs(last))
            : isShort && bend <= 0.05 * Math.Abs(last - first);
    }

    // The equations may be undefined beyond the range or for negative states, or overflow for large ones, so that no step can
    // cross there.
    private BranchEnd? EndAtStall(CurveNode here) =>
        space.IsAtEnd(here.Point, 1e-6) ? BranchEnd.RangeEnd
        : !space.Range.AllowNegative && space.IsVanishing(here) ? BranchEnd.Boundary
        : space.IsUnbounded(here.Point, factor: 10) ? BranchEnd.Unbounded
        : here.IsNearSingularity || here.Accuracy > 1e-10 ? BranchEnd.Singularity
        : null;

    // Of the equilibria just around the corner, the one most nearly straight ahead that does not lead back.
    private CurveNode? TurnCorner(List<CurveNode> nodes)
    {
        var (here, behind) = (nodes[^1], new TracedBranch(space, face, nodes, default, default));
        return face.Around(here.Point, Math.Max(1e-7, 1e3 * here.Accuracy))
            .Where(point => !space.IsAtEnd(point, 0) && !behind.Contains(point))
            .Select(point => face.Examine(point, CurveSpace.Add(point, -1, here.Point)))
            .OfType<CurveNode>()
            .MaxBy(node => space.Cosine(here.Point, here.Tangent, node.Tangent));
    }
}
