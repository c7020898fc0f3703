using System.Runtime.CompilerServices;
using InfraTwin.Scans.Las;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Laz;

/// <summary>
/// Point formats 6 to 8: each field has a run of bytes of its own, a layer, which is empty if the field never changes. Each of
/// a scanner's four channels has its own models and its own last point.
/// </summary>
internal sealed class LayeredChunk : IChunk
{
    private readonly RangeDecoder?[] _layers;
    private readonly ChannelModel?[] _channels = new ChannelModel[4];
    private readonly OtherField[] _others;
    private ChannelModel _channel;

    public LayeredChunk(ArraySegment<byte> bytes, int format, int length)
    {
        List<(int Start, int Length, Func<RangeDecoder, IFieldModel> Create)> others = [];
        others.AddRange(format >= 7 ? [(LasLayout.PointColour(format), 6, decoder => new ColourModel(decoder))] : []);
        others.AddRange(format == 8 ? [(LasLayout.PointColour(format) + 6, 2, decoder => new InfraredModel(decoder))] : []);
        for (int extra = LasLayout.PointLengths[format]; extra < length; extra++)
        {
            others.Add((extra, 1, decoder => new ExtraByteModel(decoder)));
        }

        // After the first point come the number of points, the layers' sizes, and the layers.
        _layers = new RangeDecoder[ChannelModel.Layers + others.Count];
        var start = length + sizeof(int) * (1L + _layers.Length);
        for (var i = 0; i < _layers.Length; i++)
        {
            var size = start <= bytes.Count ? ReadUInt32LittleEndian(bytes[(length + sizeof(int) * (1 + i))..]) : 0;
            _layers[i] = start + size > bytes.Count ? throw new InvalidDataException("a chunk is shorter than its layers")
                : size > 0 || i == 0 ? new(bytes.Slice((int)start, (int)size))
                : null;
            start += size;
        }

        var channel = ChannelModel.ChannelOf(bytes);
        _channel = _channels[channel] = new(_layers, bytes, channel);
        _others =
        [
            .. others.Zip(_layers[ChannelModel.Layers..], (field, layer) => layer is null
                    ? null
                    : new OtherField(field.Start, [.. bytes.Slice(field.Start, field.Length)], channel, () => field.Create(layer)))
                .OfType<OtherField>(),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<byte> record)
    {
        // The other fields hear of a channel only at a point where it changes, and are told 0 otherwise. Every writer does so.
        var (changes, announced) = (_channel.NextChanges(), 0);
        if ((changes & ChannelModel.ChannelChanged) != 0)
        {
            announced = _channel.NextChannel();
            _channel = _channels[announced] ??= new(_layers, record, announced);
        }

        _channel.Advance(record, changes);
        foreach (var field in _others)
        {
            field.Advance(record, announced);
        }
    }

    private sealed class OtherField
    {
        private readonly (IFieldModel Model, byte[] Last)?[] _channels = new (IFieldModel, byte[])?[4];
        private readonly Func<IFieldModel> _create;
        private readonly int _start;
        private (IFieldModel Model, byte[] Last) _current;

        public OtherField(int start, byte[] first, int channel, Func<IFieldModel> create)
        {
            (_start, _create) = (start, create);
            _channels[channel] = _current = (create(), first);
        }

        /// <summary>On a return to a known channel, the format takes its models but the last value of the channel that it leaves.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Advance(Span<byte> record, int channel)
        {
            var last = _current.Last;
            _current = _channels[channel] ??= (_create(), last = [.. last]);
            _current.Model.Advance(last);
            last.CopyTo(record[_start..]);
        }
    }
}
