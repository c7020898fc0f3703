using System.Runtime.CompilerServices;

namespace InfraTwin.Scans.Laz;

/// <summary>
/// Integers as corrections to a prediction: first a correction's magnitude in bits, then its eight leading bits by a model,
/// then the rest raw. The caller cuts the result to its width.
/// </summary>
internal sealed class IntegerModel(RangeDecoder decoder, int bits, int contexts = 1)
{
    private const int Modelled = 8;

    private readonly SymbolModels _magnitudes = new(contexts, bits + 1);
    private readonly SymbolModel?[] _leading = new SymbolModel[bits + 1];
    private BitModel _zeroOrOne = new();

    /// <summary>Of the last correction, in bits.</summary>
    public int Magnitude { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Next(int prediction, int context = 0)
    {
        var magnitude = Magnitude = decoder.Symbol(_magnitudes[context]);
        if (magnitude is 0 or 32)
        {
            return prediction + (magnitude == 0 ? decoder.Bit(ref _zeroOrOne) : int.MinValue);
        }

        var code = decoder.Symbol(_leading[magnitude] ??= new(1 << Math.Min(magnitude, Modelled)));
        if (magnitude > Modelled)
        {
            code = (code << (magnitude - Modelled)) | (int)decoder.Raw(magnitude - Modelled);
        }

        // The upper half of the codes stands for positive corrections.
        var isNegative = (code >> (magnitude - 1)) - 1;
        return prediction + code + 1 - ((1 << magnitude) & isNegative);
    }
}
