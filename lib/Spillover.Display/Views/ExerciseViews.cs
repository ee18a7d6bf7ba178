namespace Spillover.Display;

/// <summary>Shows what an exercise asks for, and the student's own values.</summary>
internal sealed class ExerciseView : View<Exercise>
{
    public override void StartNotebook() => Classroom.UseSeed("");

    protected override string ToHtml(Exercise value) => Html.Paragraph($"{Html.Code(value.Name)} asks for {value.Wanted}."
        + (value.Given.Count == 0 ? "" : $" You are given {Html.Code(value.Given.ToString())}."));
}

/// <summary>What an exercise says as it is answered or checked.</summary>
internal sealed record Remark(string Html);

internal sealed class RemarkView : View<Remark>
{
    protected override string ToHtml(Remark value) => value.Html;
}
