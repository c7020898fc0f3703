using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Extraction.Corridor.Objects;

namespace InfraTwin.Extraction.Concrete.Cloud;

/// <summary>
/// Numbers cubes as they come. They are kept in bricks of four a side, so that a whole neighbourhood takes few look-ups. Threads may
/// share it once it is filled.
/// </summary>
internal sealed class CubeIndex
{
    // Cubes in a block of the furthest reach.
    private const int MostAround = 7 * 7 * 7;

    private const int Bits = 2, Mask = (1 << Bits) - 1, BrickSize = 1 << 3 * Bits;

    private readonly Dictionary<Cube, int> _starts = [];

    // Each cube's number plus one. The first brick stays empty, and stands for all that are missing.
    private int[] _slots = new int[16 * BrickSize];
    private (Cube Brick, int Start) _last;

    public int Count { get; private set; }

    /// <summary>Gives its number, which is the next if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(Cube cube)
    {
        if (_last.Start == 0 || _last.Brick != BrickOf(cube))
        {
            ref var start = ref CollectionsMarshal.GetValueRefOrAddDefault(_starts, BrickOf(cube), out var isKnown);
            _last = (BrickOf(cube), start = isKnown ? start : _starts.Count * BrickSize);
            if (start == _slots.Length)
            {
                Array.Resize(ref _slots, 2 * start);
            }
        }

        ref var slot = ref _slots[_last.Start + Within(cube.X, cube.Y, cube.Z)];
        return (slot = slot == 0 ? ++Count : slot) - 1;
    }

    /// <summary>Its number, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(Cube cube) => _slots[Start(BrickOf(cube)) + Within(cube.X, cube.Y, cube.Z)] - 1;

    /// <summary>The numbers of those within some cubes of one, itself too, in order of Z, Y and X.</summary>
    /// <param name="cube">In the middle.</param>
    /// <param name="reach">At most 3.</param>
    /// <param name="room">For the whole block; the result is its beginning.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Around(Cube cube, int reach, Span<int> room)
    {
        var least = new Cube(cube.X - reach, cube.Y - reach, cube.Z - reach);
        var most = new Cube(cube.X + reach, cube.Y + reach, cube.Z + reach);
        var (first, last, any, count) = (BrickOf(least), BrickOf(most), 0, 0);
        Span<int> starts = stackalloc int[3 * 3 * 3];
        for (var z = first.Z; z <= last.Z; z++)
        {
            for (var y = first.Y; y <= last.Y; y++)
            {
                for (var x = first.X; x <= last.X; x++)
                {
                    any |= starts[9 * (z - first.Z) + 3 * (y - first.Y) + x - first.X] = Start(new(x, y, z));
                }
            }
        }

        for (var z = least.Z; z <= most.Z && any != 0; z++)
        {
            for (var y = least.Y; y <= most.Y; y++)
            {
                var row = 9 * ((z >> Bits) - first.Z) + 3 * ((y >> Bits) - first.Y) - first.X;
                for (var x = least.X; x <= most.X; x++)
                {
                    room[count] = _slots[starts[row + (x >> Bits)] + Within(x, y, z)] - 1;
                    count += room[count] >= 0 ? 1 : 0;
                }
            }
        }

        return room[..count];
    }

    /// <summary>The same as items of a list by number, without those that are null.</summary>
    public List<T> Around<T>(Cube cube, int reach, ReadOnlySpan<T?> byNumber)
        where T : class
    {
        var numbers = Around(cube, reach, stackalloc int[reach == 1 ? 27 : MostAround]);
        var items = new List<T>(numbers.Length);
        foreach (var number in numbers)
        {
            if (byNumber[number] is { } item)
            {
                items.Add(item);
            }
        }

        return items;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Cube BrickOf(Cube cube) => new(cube.X >> Bits, cube.Y >> Bits, cube.Z >> Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Within(int x, int y, int z) => (z & Mask) << 2 * Bits | (y & Mask) << Bits | x & Mask;

    private int Start(Cube brick) => _starts.TryGetValue(brick, out var start) ? start : 0;
}
