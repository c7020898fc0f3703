using InfraTwin.Extraction.Damage.Photos;
using InfraTwin.Extraction.Damage.Photos.Tracing;
using InfraTwin.Scans;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using SkiaSharp;

namespace InfraTwin.Learning.Segmentation;

/// <summary>What a model expects of a colour's value.</summary>
internal enum Normalisation
{
    /// <summary>From 0 to 1.</summary>
    Unit,

    /// <summary>Less ImageNet's mean, over its standard deviation.</summary>
    ImageNet,

    /// <summary>From -1 to 1.</summary>
    Signed,

    /// <summary>From 0 to 255.</summary>
    Bytes,
}

/// <summary>A user's ONNX model, which gives each pixel a class. It sees a photo tile by tile, at the photo's own resolution.</summary>
internal sealed class SegmentationModel : IDetector, IDisposable
{
    // Pixels: the tile of a model that takes any size, and the largest that one may ask for.
    private const int UsualTile = 512, LargestTile = 4096, MostClasses = 200;
    private const string Manual = "See docs/cracks.md";

    private static readonly (float Mean, float Deviation)[] ImageNet = [(0.485f, 0.229f), (0.456f, 0.224f), (0.406f, 0.225f)];

    private readonly string _name;
    private readonly InferenceSession _session;
    private readonly bool _isChannelsLast, _takesBytes;
    private readonly int _channels, _height, _width;
    private readonly Normalisation _normalisation;

    // For each of the model's own classes, its label; 0 for one that is no damage.
    private readonly byte[] _labels;

    private SegmentationModel(string name, InferenceSession session, string? classes, Normalisation? normalisation)
    {
        (_name, _session) = (name, session);
        if (session.InputMetadata.Values.ToList() is not [{ IsTensor: true, Dimensions: [<= 1, _, _, _] shape } input]
            || input.ElementDataType is not (TensorElementType.Float or TensorElementType.UInt8)
            || shape[1] is not (1 or 3) && shape[3] is not (1 or 3) || shape.Max() > LargestTile)
        {
            throw new InputException(
                name,
                $"it does not take one grey or RGB picture of floats or bytes, up to {LargestTile} pixels a side",
                Manual);
        }

        static int Side(int size) => size > 0 ? size : UsualTile;
        (_isChannelsLast, _takesBytes) = (shape[1] is not (1 or 3), input.ElementDataType == TensorElementType.UInt8);
        (_channels, _height, _width) = _isChannelsLast
            ? (shape[3], Side(shape[1]), Side(shape[2]))
            : (shape[1], Side(shape[2]), Side(shape[3]));
        string? Noted(params string[] keys) =>
            keys.Select(session.ModelMetadata.CustomMetadataMap.GetValueOrDefault).FirstOrDefault(text => text is not null);
        _normalisation = _takesBytes ? Normalisation.Bytes : normalisation ?? Noted("normalise", "normalize") switch
        {
            null => Normalisation.Unit,
            var text when Enum.TryParse<Normalisation>(text, ignoreCase: true, out var noted) => noted,
            _ => throw new InputException(name, "its normalise is none of unit, imagenet, signed and bytes", "Give --normalise"),
        };

        // A trial tells the shape of its answer, which the file may leave open.
        var trial = Run(new float[_channels * _height * _width]);
        var named =
            (classes ?? Noted("classes", "names", "labels")) is { } names ? ClassNames.Parse(names)
            : trial.Classes is null or 2 ? [null, DamageClass.Crack]
            : trial.Classes == 1 ? [DamageClass.Crack]
            : throw new InputException(
                name,
                $"it has {trial.Classes} classes, and does not name them",
                "Name them in order with --classes");
        if (named.Length != (trial.Classes ?? named.Length) || named.Length > MostClasses)
        {
            throw new InputException(
                name,
                $"it has {trial.Classes} classes, but {named.Length} are named",
                $"Name each with --classes, at most {MostClasses}");
        }

        List<DamageClass> distinct = [.. named.OfType<DamageClass>().Prepend(DamageClass.Crack).Distinct()];
        (Classes, _labels) = (distinct, Array.ConvertAll(named, each => (byte)(each is null ? 0 : 1 + distinct.IndexOf(each))));
    }

    public IReadOnlyList<DamageClass> Classes { get; }

    /// <param name="path">Of the file. Weights that it keeps in other files lie beside it.</param>
    /// <param name="classes">Their names in order; by default those in its metadata.</param>
    /// <param name="normalisation">By default that in its metadata, or else from 0 to 1.</param>
    public static SegmentationModel Open(string path, string? classes, Normalisation? normalisation)
    {
        InputFile.At(path).Open().Dispose();
        OrtEnv.Instance().DisableTelemetryEvents();
        using var options = new SessionOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        InferenceSession? session = null;
        try
        {
            var model = new SegmentationModel(path, session = new(path, options), classes, normalisation);
            session = null;
            return model;
        }
        catch (OnnxRuntimeException fault)
        {
            throw new InputException(path, $"it is no ONNX model that can be run ({fault.Message.Trim().TrimEnd('.')})", "Export it again");
        }
        finally
        {
            session?.Dispose();
        }
    }

    public Detection Detect(Photo photo, CancellationToken cancellation)
    {
        var (labels, certainty) = (new byte[photo.Width * photo.Height], new byte[photo.Width * photo.Height]);
        foreach (var (top, rows) in Tiles(photo.Height, _height))
        {
            foreach (var (left, columns) in Tiles(photo.Width, _width))
            {
                cancellation.ThrowIfCancellationRequested();
                var scores = Run(Input(photo, left, top));
                for (var y = rows.Start; y < rows.End; y++)
                {
                    for (var x = columns.Start; x < columns.End; x++)
                    {
                        var (best, sure) = scores.Best((x - left + 0.5) / _width, (y - top + 0.5) / _height, _labels);
                        (labels[y * photo.Width + x], certainty[y * photo.Width + x]) = (best, (byte)Math.Clamp(255 * sure, 1, 255));
                    }
                }
            }
        }

        return Labelled.Trace(photo, Classes, labels, certainty);
    }

    public void Dispose() => _session.Dispose();

    /// <summary>Where each tile starts, and the part that it answers for. A model sees too little near a tile's side.</summary>
    private static IEnumerable<(int Start, Band Own)> Tiles(int length, int size) =>
        Tiling.Of(length, length <= size ? size : size - size / 4, 0)
            .Select(own => (Math.Clamp(own.Start - (size - own.Length) / 2, 0, Math.Max(0, length - size)), own));

    private float[] Input(Photo photo, int left, int top)
    {
        var input = new float[_channels * _height * _width];
        for (var channel = 0; channel < _channels; channel++)
        {
            var (mean, deviation) = _normalisation switch
            {
                Normalisation.ImageNet => ImageNet[_channels == 1 ? 1 : channel],
                Normalisation.Signed => (0.5f, 0.5f),
                Normalisation.Bytes => (0, 1 / 255f),
                _ => (0, 1),
            };
            var (red, green, blue) = (_channels, channel) switch
            {
                (1, _) => (0.299f, 0.587f, 0.114f),
                (_, 0) => (1, 0, 0),
                (_, 1) => (0, 1, 0),
                _ => (0f, 0f, 1f),
            };
            float OnWhite(SKColor colour) =>
                1 - (1 - (red * colour.Red + green * colour.Green + blue * colour.Blue) / 255) * colour.Alpha / 255;
            var values = photo.Window(left, top, _width, _height, colour => (OnWhite(colour) - mean) / deviation).Values;
            for (var i = 0; i < values.Length; i++)
            {
                input[_isChannelsLast ? i * _channels + channel : channel * values.Length + i] = values[i];
            }
        }

        return input;
    }

    private Scores Run(float[] input)
    {
        long[] shape = _isChannelsLast ? [1, _height, _width, _channels] : [1, _channels, _height, _width];
        using var picture = _takesBytes
            ? OrtValue.CreateTensorValueFromMemory(Array.ConvertAll(input, value => (byte)MathF.Round(value)), shape)
            : OrtValue.CreateTensorValueFromMemory(input, shape);
        using var options = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        using var outputs = _session.Run(options, _session.InputNames, [picture], [_session.OutputNames[0]]);
        return Scores.Of(outputs[0], _width, _height, _isChannelsLast)
            ?? throw new InputException(_name, "its first output is no picture of scores or of classes", Manual);
    }
}
