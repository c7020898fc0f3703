using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry.Alignments.Fitting;

/// <summary>The weighted sums over samples (u, y) from which any least-squares fit of up to third degree follows.</summary>
internal struct PolynomialSums
{
    private double _u0, _u1, _u2, _u3, _u4, _u5, _u6, _y0, _y1, _y2, _y3;

    /// <summary>The sum of y².</summary>
    public double Squares { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double u, double y, double weight)
    {
        var (w1, w2, w3) = (weight * u, weight * u * u, weight * u * u * u);
        (_u0, _u1, _u2, _u3) = (_u0 + weight, _u1 + w1, _u2 + w2, _u3 + w3);
        (_u4, _u5, _u6) = (_u4 + w3 * u, _u5 + w3 * u * u, _u6 + w3 * u * u * u);
        (_y0, _y1, _y2, _y3) = (_y0 + weight * y, _y1 + w1 * y, _y2 + w2 * y, _y3 + w3 * y);
        Squares += weight * y * y;
    }

    /// <summary>Takes a(u) off every y.</summary>
    public void Subtract(Cubic a)
    {
        var moments = Moments(a);
        Squares += moments.Dot(a) - 2 * Against(a);
        (_y0, _y1, _y2, _y3) = (_y0 - moments.C0, _y1 - moments.C1, _y2 - moments.C2, _y3 - moments.C3);
    }

    /// <summary>The sum of a(u) y.</summary>
    public readonly double Against(Cubic a) => a.C0 * _y0 + a.C1 * _y1 + a.C2 * _y2 + a.C3 * _y3;

    /// <summary>The sums of a(u) times each power of u. Its dot product with b is the sum of a(u) b(u).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Cubic Moments(Cubic a) => new(
        a.Dot(new(_u0, _u1, _u2, _u3)), a.Dot(new(_u1, _u2, _u3, _u4)), a.Dot(new(_u2, _u3, _u4, _u5)), a.Dot(new(_u3, _u4, _u5, _u6)));

    /// <summary>The squared residuals of the best line, parabola and cubic, by Gram-Schmidt on the powers of u.</summary>
    public readonly (double Line, double Parabola, double Cubic) Residuals()
    {
        Span<Cubic> basis = [new(1, 0, 0, 0), new(0, 1, 0, 0), new(0, 0, 1, 0), new(0, 0, 0, 1)];
        Span<double> left = stackalloc double[4];
        var squares = Squares;
        for (var degree = 0; degree < 4; degree++)
        {
            var moments = Moments(basis[degree]);
            var norm = moments.Dot(basis[degree]);
            if (norm > 0)
            {
                squares -= Against(basis[degree]) * Against(basis[degree]) / norm;
                for (var higher = degree + 1; higher < 4; higher++)
                {
                    basis[higher] -= basis[degree] * (moments.Dot(basis[higher]) / norm);
                }
            }

            left[degree] = Math.Max(0, squares);
        }

        return (left[1], left[2], left[3]);
    }
}

/// <summary>C0 + C1 u + C2 u² + C3 u³.</summary>
internal readonly record struct Cubic(double C0, double C1, double C2, double C3)
{
    public double At(double u) => C0 + u * (C1 + u * (C2 + u * C3));

    public double Dot(Cubic other) => C0 * other.C0 + C1 * other.C1 + C2 * other.C2 + C3 * other.C3;

    /// <summary>The same curve, with u counted from what was u = <paramref name="origin"/>.</summary>
    public Cubic From(double origin) => new(At(origin), C1 + origin * (2 * C2 + 3 * origin * C3), C2 + 3 * origin * C3, C3);

    public static Cubic operator -(Cubic a, Cubic b) => new(a.C0 - b.C0, a.C1 - b.C1, a.C2 - b.C2, a.C3 - b.C3);

    public static Cubic operator *(Cubic a, double factor) => new(a.C0 * factor, a.C1 * factor, a.C2 * factor, a.C3 * factor);
}
