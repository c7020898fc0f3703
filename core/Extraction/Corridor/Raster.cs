using System.Buffers;

namespace InfraTwin.Extraction.Corridor;

/// <summary>A grid of cells, row after row, in pooled memory. Rows run along the corridor and columns from right to left.</summary>
internal sealed class Raster<T> : IDisposable
    where T : struct
{
    private readonly T[] _cells;

    public Raster(int rows, int columns, T initial = default)
    {
        (Rows, Columns) = (rows, columns);
        _cells = ArrayPool<T>.Shared.Rent(rows * columns);
        Cells.Fill(initial);
    }

    public int Rows { get; }

    public int Columns { get; }

    public Span<T> Cells => _cells.AsSpan(0, Rows * Columns);

    public ref T this[int row, int column] => ref _cells[row * Columns + column];

    public Span<T> Row(int row) => _cells.AsSpan(row * Columns, Columns);

    public Raster<T> Transposed()
    {
        var turned = new Raster<T>(Columns, Rows);
        for (var row = 0; row < Rows; row++)
        {
            for (var column = 0; column < Columns; column++)
            {
                turned[column, row] = this[row, column];
            }
        }

        return turned;
    }

    public void Dispose() => ArrayPool<T>.Shared.Return(_cells);
}
