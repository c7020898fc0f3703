using InfraTwin.Scans.Las;
using InfraTwin.Scans.Laz;
using static System.BitConverter;

namespace InfraTwin.Tests.Support.Laz;

/// <summary>Compresses point records as LASzip does.</summary>
internal static class LazFiles
{
    /// <param name="format">Of the points.</param>
    /// <param name="chunks">Their records. Unless <paramref name="variable"/>, all but the last chunk are equally long.</param>
    /// <param name="variable">Whether the table lists each chunk's count.</param>
    public static byte[] Of(int format, IReadOnlyList<byte[][]> chunks, bool variable)
    {
        var (scheme, length) = (format < 6 ? 2 : 3, chunks[0][0].Length);
        (int Type, int Size)[] items =
        [
            format < 6 ? (6, 20) : (10, 30),
            (7, format is 1 or 3 ? 8 : 0),
            (format < 6 ? 8 : format + 4, format == 8 ? 8 : LasLayout.PointColour(format) > 0 ? 6 : 0),
            (format < 6 ? 0 : 14, length - LasLayout.PointLengths[format]),
        ];
        items = Array.FindAll(items, item => item.Size > 0);
        static byte[] Words(params int[] words) => [.. words.SelectMany(word => GetBytes((ushort)word))];
        byte[] description =
        [
            .. Words(scheme, 0, 0x0403, 0, 0, 0), .. GetBytes(variable ? -1 : chunks[0].Length), .. Enumerable.Repeat(byte.MaxValue, 16),
            .. Words(items.Length), .. items.SelectMany(item => Words(item.Type, item.Size, scheme)),
        ];
        byte[] head =
        [
            .. Inputs.Las([], new(4, format))[..LasLayout.Version14Header],
            0, 0, .. "laszip encoded\0\0"u8, .. Words(22204, description.Length), .. new byte[32], .. description,
        ];
        GetBytes(head.Length).Concat(GetBytes(1)).Append((byte)(format | 0x80)).Concat(Words(length)).ToArray().CopyTo(head, 96);
        GetBytes((long)chunks.Sum(chunk => chunk.Length)).CopyTo(head, LasLayout.PointCount);

        var packed = chunks.Select(chunk => format < 6 ? Pointwise(format, chunk) : Layered(format, chunk)).ToList();
        var table = new RangeEncoder();
        for (var i = 0; i < packed.Count; i++)
        {
            _ = variable ? table.Integer("", 32, i > 0 ? chunks[i - 1].Length : 0, chunks[i].Length) : 0;
            table.Integer("", 32, i > 0 ? packed[i - 1].Length : 0, packed[i].Length, 1);
        }

        var end = head.Length + 8L + packed.Sum(chunk => chunk.Length);
        return [.. head, .. GetBytes(end), .. packed.SelectMany(chunk => chunk), 0, 0, 0, 0, .. GetBytes(packed.Count), .. table.Finish()];
    }

    private static byte[] Pointwise(int format, byte[][] records)
    {
        var (time, colour) = (LasLayout.PointTime(format), LasLayout.PointColour(format));
        var (coder, fields, intensities) = (new RangeEncoder(), new FieldEncoder(0, ToInt64(records[0], time)), new int[16]);
        foreach (var (last, next) in records.Zip(records.Skip(1)))
        {
            var (kind, intensity) = (Convert.ToInt32($"{(char)PointwiseChunk.Kinds[next[14] & 63]}", 16), ToUInt16(next, 12));
            (bool Changed, Action Write) Byte(int at) => (last[at] != next[at], () => coder.Symbol((at, last[at]), 256, next[at]));
            (bool Changed, Action Write)[] parts =
            [
                Byte(14),
                (intensity != intensities[kind], () => coder.Integer("intensity", 16, intensities[kind], intensity, Math.Min(kind, 3))),
                Byte(15),
                (last[16] != next[16], () => coder.Symbol(("angle", (next[14] >> 6) & 1), 256, (byte)(next[16] - last[16]))),
                Byte(17),
                (ToInt16(last, 18) != ToInt16(next, 18), () => coder.Integer("source", 16, ToInt16(last, 18), ToInt16(next, 18))),
            ];
            coder.Symbol("changes", 64, parts.Aggregate(0, (bits, part) => 2 * bits + (part.Changed ? 1 : 0)));
            Array.ForEach(Array.FindAll(parts, part => part.Changed), part => part.Write());
            intensities[kind] = intensity;
            fields.Position(coder, coder, last, next, kind, (next[14] >> 3) & 7, next[14] & 7);
            If(time > 0, () => fields.Time(coder, ToInt64(next, time), repeats: 1));
            If(colour > 0, () => FieldEncoder.Colour(coder, "", last[colour..(colour + 6)], next[colour..(colour + 6)]));
            for (int at = LasLayout.PointLengths[format]; at < next.Length; at++)
            {
                coder.Symbol(("extra", at), 256, (byte)(next[at] - last[at]));
            }
        }

        return [.. records[0], .. coder.Finish()];
    }

    private static byte[] Layered(int format, byte[][] records)
    {
        var extra = LasLayout.PointLengths[format];
        var layers = Enumerable.Range(0, 9 + format - 6 + records[0].Length - extra).Select(_ => new RangeEncoder()).ToArray();
        var (channels, others) = (new Channel?[4], new byte[]?[4]);
        var (current, other) = (ChannelModel.ChannelOf(records[0]), ChannelModel.ChannelOf(records[0]));
        (channels[current], others[other]) = (new(records[0]), records[0]);
        foreach (var next in records.Skip(1))
        {
            var (from, to) = (current, current = ChannelModel.ChannelOf(next));
            Core(layers, channels[from]!, channels[to] ??= new(channels[from]!.Last), next, (to - from) & 3);

            // The other fields' contexts, as LayeredChunk explains them.
            var (last, left) = (others[other]!, other);
            other = to == from ? 0 : to;
            others[others[other] is null ? other : left] = next;
            If(format > 6, () => FieldEncoder.Colour(layers[9], other, last[30..36], next[30..36]));
            If(format > 7, () => layers[10].Symbol(other, 4, (last[36] != next[36] ? 1 : 0) + (last[37] != next[37] ? 2 : 0)));
            for (var at = Math.Min(36, (int)extra); at < next.Length; at++)
            {
                var layer = at < extra ? 10 : layers.Length - next.Length + at;
                If(at >= extra || last[at] != next[at], () => layers[layer].Symbol((other, at), 256, (byte)(next[at] - last[at])));
            }
        }

        var bytes = Array.ConvertAll(layers, layer => layer.Finish());
        return [.. records[0], .. GetBytes(records.Length), .. bytes.SelectMany(b => GetBytes(b.Length)), .. bytes.SelectMany(b => b)];
    }

    private static void Core(RangeEncoder[] layers, Channel from, Channel to, byte[] next, int turn)
    {
        var last = to.Last;
        int Changed(Range field) => last.AsSpan(field).SequenceEqual(next.AsSpan(field)) ? 0 : 1;
        static int Place(byte[] record) => ((record[14] & 15) == 1 ? 2 : 0) + ((record[14] & 15) >= record[14] >> 4 ? 1 : 0);
        var (returns, number, step, time) = (next[14] >> 4, next[14] & 15, (next[14] - last[14]) & 15, Changed(22..30));
        var changes = (turn > 0 ? 64 : 0) + 32 * Changed(20..22) + 16 * time + 8 * Changed(18..20) + (returns == last[14] >> 4 ? 0 : 4)
            + step switch { 0 or 1 => step, 15 => 2, _ => 3 };
        layers[0].Symbol((from, "changes", Place(from.Last), from.TimeChanged), 128, changes);
        If(turn > 0, () => layers[0].Symbol((from, "channel"), 3, turn - 1));
        If((changes & 4) > 0, () => layers[0].Symbol((to, "returns", last[14] >> 4), 16, returns));
        If((changes & 3) == 3 && time == 1, () => layers[0].Symbol((to, "number", last[14] & 15), 16, number));
        If((changes & 3) == 3 && time == 0, () => layers[0].Symbol((to, "step"), 13, step - 2));
        to.Fields.Position(layers[0], layers[1], last, next, 2 * (ChannelModel.Kinds[next[14]] - '0') + time, returns, number);
        static int Flags(byte[] record) => ((record[15] >> 6) << 4) | (record[15] & 15);
        layers[2].Symbol((to, last[16] & 31, Place(next) == 3), 256, next[16]);
        layers[3].Symbol((to, Flags(last)), 64, Flags(next));
        ref var intensity = ref to.Intensities[2 * Place(next) + time];
        layers[4].Integer(to, 16, intensity, intensity = ToUInt16(next, 12), Place(next));
        If(Changed(18..20) > 0, () => layers[5].Integer(to, 16, ToInt16(last, 18), ToInt16(next, 18), time));
        layers[6].Symbol((to, last[17] / 4), 256, next[17]);
        If(Changed(20..22) > 0, () => layers[7].Integer(to, 16, ToInt16(last, 20), ToInt16(next, 20)));
        If(time > 0, () => to.Fields.Time(layers[8], ToInt64(next, 22), repeats: 0));
        (to.Last, to.TimeChanged) = (next, time);
    }

    private static void If(bool holds, Action write) => (holds ? write : null)?.Invoke();

    private sealed class Channel(byte[] first)
    {
        public byte[] Last { get; set; } = first;

        public int TimeChanged { get; set; }

        public int[] Intensities { get; } = [.. Enumerable.Repeat((int)ToUInt16(first, 12), 8)];

        public FieldEncoder Fields { get; } = new(ToInt32(first, 8), ToInt64(first, 22));
    }
}
