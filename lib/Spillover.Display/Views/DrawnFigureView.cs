namespace Spillover.Display;

internal sealed class DrawnFigureView : FigureView<Figure>
{
    protected override Figure Draw(Figure value) => value;
}
