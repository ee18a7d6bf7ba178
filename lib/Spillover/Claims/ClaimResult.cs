using System.Collections.Immutable;

namespace Spillover;

/// <summary>What computation says of a statement. Where the parts of a claim differ, the latest in this list is its verdict.</summary>
public enum Verdict
{
    /// <summary>There is nothing to compute, for the reason given.</summary>
    Note,

    /// <summary>The statement passes its checks.</summary>
    Holds,

    /// <summary>The printed form fails at a witness, and a corrected form passes.</summary>
    Misprint,

    /// <summary>There is a counterexample.</summary>
    Fails,
}

/// <summary>A claim with its computed verdict.</summary>
public sealed class ClaimResult : Claim
{
    internal ClaimResult(Claim claim, ImmutableList<ClaimPart> parts) : base(claim.Id, claim.Statement, claim.IsOurs, parts)
    {
    }

    /// <summary>The gravest verdict among the parts.</summary>
    public Verdict Verdict => Parts.Max(part => part.Verdict);

    /// <summary>The weakest evidence among the checks or, since one is enough, that of the firmest counterexample.</summary>
    public Evidence Evidence => Verdict == Verdict.Fails
        ? Parts.Where(part => part.Verdict == Verdict.Fails).Min(part => part.Check.Evidence)
        : Parts.Max(part => part.Check.Evidence);

    /// <summary>Each check with what it found, and any remarks, a line each.</summary>
    public string Detail => string.Join("\n", Parts);

    /// <inheritdoc/>
    public override string ToString() => $"{Id}: {Verdict.Word()}. {Statement}\n{Detail}";
}
