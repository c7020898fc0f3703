using System.Runtime.CompilerServices;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using SkiaSharp;

namespace InfraTwin.Exchange.Reports.Pictures;

/// <summary>The colour of a point of the mesh with an index, at a pixel. Null leaves the mesh's own.</summary>
internal delegate Finish? Paint(int mesh, Vec3 point, int x, int y);

/// <summary>Meshes drawn with a depth buffer on white: flat shading, dark outlines and creases, and solids filled where cut.</summary>
internal sealed class Picture
{
    // Samples along each side of a pixel.
    private const int Samples = 2;

    // Metres. Of two faces in one plane the first keeps the pixel, or they would speckle.
    private const double Coplanar = 0.002;

    // Brightnesses, and the step in shading that counts as a crease.
    private const double Ambient = 0.55, CutFace = 0.6, Outline = 0.45, Crease = 0.04;

    // The share of its shading that paint keeps, since its colour has to be matched with a legend.
    private const double PaintShading = 0.4;

    // Metres behind a surface within which a point still counts as on it.
    private const double Hidden = 0.25;

    // Towards the light, as right, down and ahead: it is over the viewer's left shoulder.
    private static readonly Vec3 Light = new Vec3(-0.35, -0.6, -0.72).Unit;

    private readonly Camera _camera;
    private readonly Sample[] _samples;
    private readonly List<Finish> _finishes = [new("Paper", 1, 1, 1)];
    private readonly Paint? _paint;

    public Picture(Camera camera, IEnumerable<(TriangleMesh Mesh, Finish Finish)> meshes, Paint? paint = null)
    {
        (Camera, _paint) = (camera, paint);
        _camera = camera with { Scale = camera.Scale * Samples, Width = camera.Width * Samples, Height = camera.Height * Samples };
        _samples = new Sample[_camera.Width * _camera.Height];
        Array.Fill(_samples, new(float.PositiveInfinity, 1, 0));
        foreach (var (mesh, finish) in meshes)
        {
            _finishes.Add(finish);
            Draw(mesh);
        }
    }

    public Camera Camera { get; }

    /// <summary>Whether nothing stands in front of a point.</summary>
    public bool Shows(Vec3 point) => _camera.Project(point) is var (x, y, depth) && x >= 0 && y >= 0 && x < _camera.Width
        && y < _camera.Height && depth < _samples[(int)y * _camera.Width + (int)x].Depth + Hidden;

    public byte[] Png()
    {
        using var bitmap = new SKBitmap(_camera.Width / Samples, _camera.Height / Samples, SKColorType.Rgb888x, SKAlphaType.Opaque);
        Resolve(bitmap.GetPixelSpan());

        // Trying every filter on every row takes most of the time, and gains nothing on flat colours.
        using var pixels = bitmap.PeekPixels();
        using var data = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 6));
        return data!.ToArray();
    }

    private void Draw(TriangleMesh mesh)
    {
        var (points, near) = (Array.ConvertAll(mesh.Vertices, _camera.Project), _camera.Depths.Start);

        // A ray that starts inside a solid leaves it once more than it enters.
        var isCut = Array.Exists(points, point => point.Z < near) && Array.Exists(points, point => point.Z > near) && mesh.IsClosed();
        var exits = isCut ? new sbyte[_samples.Length] : null;
        for (var i = 0; i < mesh.Corners.Length; i += 3)
        {
            Fill(points[mesh.Corners[i]], points[mesh.Corners[i + 1]], points[mesh.Corners[i + 2]], exits);
        }

        for (var index = 0; exits is not null && exits.AsSpan(index).IndexOfAnyExcept((sbyte)0) is >= 0 and var skipped; index++)
        {
            _samples[index += skipped] = new((float)near, (float)CutFace, _finishes.Count - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Vec3 a, Vec3 b, Vec3 c, sbyte[]? exits)
    {
        // Either side of a face is lit alike, since imported surfaces may be open or inside out.
        var upright = (b - a).Cross(c - a);
        var normal = new Vec3(upright.X * _camera.Scale, upright.Y * _camera.Scale, upright.Z).Unit * -Math.Sign(upright.Z);
        var shade = (float)(Ambient + (1 - Ambient) * Math.Max(0, normal.Dot(Light)));
        var (slope, depths, mesh) = (upright.Plan / upright.Z, _camera.Depths, _finishes.Count - 1);
        var (top, bottom) = (Math.Min(a.Y, Math.Min(b.Y, c.Y)), Math.Max(a.Y, Math.Max(b.Y, c.Y)));
        for (var y = First(top); y < Math.Min(First(bottom), _camera.Height) && Math.Abs(upright.Z) > 1e-9; y++)
        {
            var (left, right) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var (from, to) in (ReadOnlySpan<(Vec3, Vec3)>)[(a, b), (b, c), (c, a)])
            {
                // Always from its upper end, so that two triangles agree on the side that they share.
                var (upper, lower) = from.Y < to.Y ? (from, to) : (to, from);
                if (upper.Y <= y + 0.5 && y + 0.5 < lower.Y)
                {
                    var x = double.Lerp(upper.X, lower.X, (y + 0.5 - upper.Y) / (lower.Y - upper.Y));
                    (left, right) = (Math.Min(left, x), Math.Max(right, x));
                }
            }

            var row = _samples.AsSpan(y * _camera.Width, _camera.Width);
            for (var (x, end) = (First(left), Math.Min(First(right), row.Length)); x < end; x++)
            {
                var depth = a.Z - slope.X * (x + 0.5 - a.X) - slope.Y * (y + 0.5 - a.Y);
                if (exits is not null && depth >= depths.Start)
                {
                    exits[y * row.Length + x] += (sbyte)(upright.Z > 0 ? 1 : -1);
                }

                if (depth < row[x].Depth - Coplanar && depths.Contains(depth))
                {
                    row[x] = new((float)depth, shade, mesh);
                }
            }
        }
    }

    /// <summary>The first sample whose centre is at or beyond a place.</summary>
    private static int First(double place) => (int)Math.Max(0, Math.Ceiling(place - 0.5));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resolve(Span<byte> pixels)
    {
        var width = _camera.Width;
        for (var y = 0; y < _camera.Height; y += Samples)
        {
            for (var x = 0; x < width; x += Samples, pixels = pixels[4..])
            {
                var colour = ColourAt(y * width + x) * (255.0 / (Samples * Samples));
                (pixels[0], pixels[1], pixels[2], pixels[3]) = (Level(colour.X), Level(colour.Y), Level(colour.Z), 255);
            }
        }
    }

    private static byte Level(double value) => (byte)double.ConvertToIntegerNative<int>(value);

    /// <summary>The sum of a pixel's samples, given the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 ColourAt(int corner)
    {
        var (width, sum, painted, paint) = (_camera.Width, default(Vec3), 0, default(Finish));
        for (var i = 0u; i < Samples * Samples; i++)
        {
            var index = corner + (int)(i / Samples) * width + (int)(i % Samples);
            ref var sample = ref _samples[index];
            if (_paint is not null && sample.Mesh != painted)
            {
                (painted, paint) = (sample.Mesh, PaintOf(index));
            }

            var finish = paint ?? _finishes[sample.Mesh];
            var shade = paint is null ? sample.Shade : double.Lerp(1, sample.Shade, PaintShading);
            var isEdge = sample.Differs(_samples[Math.Max(0, index - 1)]) || sample.Differs(_samples[Math.Max(0, index - width)]);
            sum += new Vec3(finish.Red, finish.Green, finish.Blue) * (isEdge ? shade * Outline : shade);
        }

        return sum;
    }

    /// <summary>Neither the paper nor a cut face has any.</summary>
    private Finish? PaintOf(int index)
    {
        var (sample, (y, x)) = (_samples[index], Math.DivRem(index, _camera.Width));
        return sample.Mesh == 0 || sample.Depth == (float)_camera.Depths.Start
            ? null
            : _paint!(sample.Mesh - 1, _camera.Unproject(new(x + 0.5, y + 0.5, sample.Depth)), x / Samples, y / Samples);
    }

    private readonly record struct Sample(float Depth, float Shade, int Mesh)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Differs(Sample other) => Mesh != other.Mesh || Math.Abs(Shade - other.Shade) > Crease;
    }
}
