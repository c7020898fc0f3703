using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Las;

namespace InfraTwin.Scans;

/// <summary>ASPRS classes, and from 64 on the project's own.</summary>
internal enum PointClass : byte
{
    Other = 1,
    Ground = 2,
    Vegetation = 5,
    Rail = 10,
    RoadSurface = 11,
    Wire = 14,
    Mast = 15,
    Deck = 17,
    Marking = 64,
    Guardrail = 65,
    SignPlate = 66,
    Pole = 67,
    Girder = 70,
    Crossbeam = 71,
    Pier = 72,
    PierCap = 73,
    Abutment = 74,
    Parapet = 75,
    TrussMember = 76,
}

/// <summary>A scan again as LAS 1.4, its points in their order and in its own coordinates, each with a class.</summary>
internal static class ClassifiedCopy
{
    /// <param name="scan">The source.</param>
    /// <param name="copy">Seekable.</param>
    /// <param name="classify">Takes a place in the survey's system, in metres.</param>
    /// <param name="cancellation">Stops it.</param>
    public static void Write(CheckedScan scan, Stream copy, Func<Vec3, PointClass> classify, CancellationToken cancellation)
    {
        var (crs, classes, place) = (scan.Conversion.From, new byte[PointBatch.Capacity], scan.Conversion.PreparePlace());
        using var source = Scan.Open(scan.File, scan.Columns);
        var batches = source.ReadAll().Select(batch =>
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < batch.Count; i++)
            {
                classes[i] = (byte)classify(place(batch[i]));
            }

            return batch;
        });
        if (scan.Header.IsLas)
        {
            using var original = scan.File.Open();
            using var upgrade = new LasUpgrade(scan.File.Name, original, copy, crs);
            foreach (var batch in batches)
            {
                upgrade.Write(batch, classes);
            }

            return;
        }

        // A tenth of a millimetre reaches 200 km from the middle, and 1e-9 degrees about as far.
        var middle = Box.Around(scan.Sample).Centre;
        var format = new LasFormat(4, scan.BrightestColour > 0 ? 7 : 6, 0.0001)
        {
            PlanResolution = crs.Unit == CoordinateUnit.Degree ? 1e-9 : null,
        };
        var gain = scan.BrightestColour switch { <= 1 => ushort.MaxValue, <= byte.MaxValue => 257, _ => 1 };
        ushort Level(float value) => (ushort)Math.Clamp(value * gain, 0, ushort.MaxValue);
        using var writer = new LasWriter(
            copy,
            format,
            new(Math.Round(middle.X), Math.Round(middle.Y), 0),
            crs with
            {
                Wkt = Epsg.WktOf(crs),
            });
        foreach (var batch in batches)
        {
            (scan.Shades.FromColour ? null : scan.Conversion.Brightness)?.Apply(batch);
            for (var i = 0; i < batch.Count; i++)
            {
                var (red, green, blue) = batch.Colour[i];
                if (!writer.Reaches(batch[i]))
                {
                    throw new InputException(
                        scan.File.Name,
                        "its points lie too far apart for one LAS file",
                        "Remove the strays, or cut it into parts");
                }

                writer.Write(batch[i], (ushort)batch.Intensity[i], batch.Time[i], classes[i], (Level(red), Level(green), Level(blue)));
            }
        }
    }
}
