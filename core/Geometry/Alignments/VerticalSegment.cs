namespace InfraTwin.Geometry.Alignments;

/// <summary>A constant grade or a parabola. Station and length are measured in plan; gradients are rise over run.</summary>
internal sealed record VerticalSegment(double Station, double Length, double Height, double StartGradient, double EndGradient)
{
    public bool IsParabola => StartGradient != EndGradient;

    /// <summary>At the parabola's vertex: positive in a sag, negative on a crest, 0 for a grade.</summary>
    public double Radius => IsParabola ? Length / (EndGradient - StartGradient) : 0;

    public double GradientAt(double distance) => IsParabola ? StartGradient + distance / Radius : StartGradient;

    public double HeightAt(double distance) => Height + distance * (StartGradient + GradientAt(distance)) / 2;

    /// <summary>The segment that goes on from this one's end, at its gradient.</summary>
    public VerticalSegment Then(double length, double endGradient) =>
        new(Station + Length, length, HeightAt(Length), EndGradient, endGradient);
}
