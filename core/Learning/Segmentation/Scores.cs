using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace InfraTwin.Learning.Segmentation;

/// <summary>
/// A model's answer for one tile: for each pixel a score of each class, or a class's index. It may be coarser than the tile.
/// </summary>
internal sealed class Scores(float[] values, int? classes, int width, int height, bool isChannelsLast)
{
    // Probabilities keep within 0 and 1, and logits over a whole tile do not.
    private readonly bool _areLogits = Array.Exists(values, value => value is < -1e-4f or > 1.0001f);

    /// <summary>Null if it holds indices.</summary>
    public int? Classes => classes;

    /// <summary>Null unless the output has the tile's shape.</summary>
    public static Scores? Of(OrtValue output, int tileWidth, int tileHeight, bool isChannelsLast)
    {
        var info = output.IsTensor ? output.GetTensorTypeAndShape() : default(OrtTensorTypeAndShapeInfo?);
        float[]? values = info?.ElementDataType switch
        {
            TensorElementType.Float => output.GetTensorDataAsSpan<float>().ToArray(),
            TensorElementType.Int64 => Array.ConvertAll(output.GetTensorDataAsSpan<long>().ToArray(), index => (float)index),
            TensorElementType.Int32 => Array.ConvertAll(output.GetTensorDataAsSpan<int>().ToArray(), index => (float)index),
            TensorElementType.UInt8 or TensorElementType.Bool => Array.ConvertAll(output.GetTensorMutableRawData().ToArray(), index =>
                (float)index),
            _ => null,
        };
        bool Fits(long height, long width) =>
            Math.Min(height, width) > 1 && Math.Abs(1 - (double)width * tileHeight / height / tileWidth) < 0.05;
        var (count, rows, columns, isLast) = info?.Shape switch
        {
            [1, var h, var w] when Fits(h, w) => (1, h, w, false),
            [1, var h, var w, var c] when Fits(h, w) && (isChannelsLast || !Fits(w, c)) => (c, h, w, true),
            [1, var c, var h, var w] when Fits(h, w) => (c, h, w, false),
            _ => (0L, 0L, 0L, false),
        };
        var areIndices = info?.ElementDataType != TensorElementType.Float;
        return values is null || count == 0 || areIndices && count > 1
            ? null
            : new(values, areIndices ? null : (int)count, (int)columns, (int)rows, isLast);
    }

    /// <summary>
    /// The label at a place in the tile, from 0 to 1 each way, and its probability. With a class that is no damage, the likeliest wins;
    /// without one, each class stands alone and must be likelier than not.
    /// </summary>
    public (byte Label, double Probability) Best(double x, double y, byte[] labels)
    {
        if (classes is not { } count)
        {
            var index = (int)values[(int)(y * height) * width + (int)(x * width)];
            return (index >= 0 && index < labels.Length ? labels[index] : default, 1);
        }

        Span<double> scores = stackalloc double[count];
        var best = 0;
        for (var each = 0; each < count; each++)
        {
            scores[each] = Between(each, Math.Clamp(x * width - 0.5, 0, width - 1), Math.Clamp(y * height - 0.5, 0, height - 1));
            best = scores[each] > scores[best] ? each : best;
        }

        if (labels[best] == 0)
        {
            return default;
        }

        var (areRivals, sum) = (labels.Contains(default), 0.0);
        foreach (var score in scores)
        {
            sum += Math.Exp(score - scores[best]);
        }

        var probability = !_areLogits ? scores[best] : areRivals ? 1 / sum : 1 / (1 + Math.Exp(-scores[best]));
        return areRivals || probability > 0.5 ? (labels[best], probability) : default;
    }

    private double Between(int each, double x, double y)
    {
        var (left, top) = (Math.Min((int)x, width - 2), Math.Min((int)y, height - 2));
        var (at, step) = isChannelsLast
            ? ((top * width + left) * classes!.Value + each, classes.Value)
            : ((each * height + top) * width + left, 1);
        var below = at + step * width;
        return double.Lerp(
            double.Lerp(values[at], values[at + step], x - left),
            double.Lerp(values[below], values[below + step], x - left),
            y - top);
    }
}
