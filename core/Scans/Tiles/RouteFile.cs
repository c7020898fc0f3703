using System.Runtime.InteropServices;
using InfraTwin.Geometry;

namespace InfraTwin.Scans.Tiles;

/// <summary>
/// The route that a survey's tiles are measured from: a signature, then x, y and z of each vertex as little-endian doubles.
/// </summary>
internal static class RouteFile
{
    private static ReadOnlySpan<byte> Signature => "ITROUT01"u8;

    public static void Write(Stream stream, Route route)
    {
        stream.Write(Signature);
        stream.Write(MemoryMarshal.AsBytes(route.Vertices));
    }

    public static Route Read(Stream stream)
    {
        Span<byte> signature = stackalloc byte[Signature.Length];
        stream.ReadExactly(signature);
        if (!signature.SequenceEqual(Signature))
        {
            throw new InvalidDataException("The stored route is damaged.");
        }

        var vertices = new Vec3[(stream.Length - Signature.Length) / (3 * sizeof(double))];
        stream.ReadExactly(MemoryMarshal.AsBytes(vertices.AsSpan()));
        return new(vertices);
    }
}
