using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry;

/// <summary>Sorts by a byte at a time, which for millions of packed coordinates is several times as fast as comparing them.</summary>
internal static class Radix
{
    /// <summary>Equal keys stay in order.</summary>
    /// <param name="keys">They are sorted.</param>
    /// <param name="lowestBit">The bits below it do not count.</param>
    /// <param name="items">One for each key, which they follow; or none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Span<ulong> keys, int lowestBit, Span<int> items = default)
    {
        var differing = 0UL;
        foreach (var key in keys)
        {
            differing |= key ^ keys[0];
        }

        Span<ulong> from = keys, to = GC.AllocateUninitializedArray<ulong>(keys.Length);
        Span<int> fromItems = items, toItems = GC.AllocateUninitializedArray<int>(items.Length);
        for (var bit = lowestBit; bit < 64 && differing >> bit != 0; bit += 8)
        {
            bit += (int)ulong.TrailingZeroCount(differing >> bit);
            Distribute(from, to, fromItems, toItems, bit);
            Swap(ref from, ref to);
            Swap(ref fromItems, ref toItems);
        }

        from.CopyTo(keys);
        fromItems.CopyTo(items);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Distribute(Span<ulong> from, Span<ulong> to, Span<int> fromItems, Span<int> toItems, int bit)
    {
        Span<int> next = stackalloc int[256];
        foreach (var key in from)
        {
            next[(byte)(key >> bit)]++;
        }

        for (int digit = 0, start = 0; digit < next.Length; digit++)
        {
            (next[digit], start) = (start, start + next[digit]);
        }

        for (var i = 0; i < from.Length; i++)
        {
            var place = next[(byte)(from[i] >> bit)]++;
            to[place] = from[i];
            if (!fromItems.IsEmpty)
            {
                toItems[place] = fromItems[i];
            }
        }
    }

    private static void Swap<T>(ref Span<T> a, ref Span<T> b)
    {
        var first = a;
        a = b;
        b = first;
    }
}
