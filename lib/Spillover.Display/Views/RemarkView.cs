namespace Spillover.Display;

/// <summary>What an exercise says as it is set up, answered or checked.</summary>
internal sealed record Remark(string Html);

internal sealed class RemarkView : View<Remark>
{
    public override void StartNotebook() => Classroom.UseSeed("");

    protected override string ToHtml(Remark value) => value.Html;
}
