using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Assets.Inspections;

internal enum Method
{
    /// <summary>A scan or a photogrammetric mesh, held against the model. It shows lost material.</summary>
    Scan,
    Photos,
    Hand,
}

/// <summary>
/// One look at an asset, as it was delivered; it never changes. Those of one date make an inspection. Positions are the model's.
/// </summary>
/// <param name="Id">A hash of what was delivered, by which it is known when it is sent again.</param>
/// <param name="Date">Of the inspection.</param>
/// <param name="Method">How it was made.</param>
/// <param name="Sightings">What it found.</param>
internal sealed record Examination(string Id, DateOnly Date, Method Method, IReadOnlyList<Sighting> Sightings)
{
    public string? Inspector { get; init; }

    /// <summary>The owner's word for the kind of inspection, such as "principal".</summary>
    public string? Kind { get; init; }

    public string? Note { get; init; }

    /// <summary>The names of its scans, photos or sheet.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Those that belong to no one defect.</summary>
    public IReadOnlyList<Attachment> Documents { get; init; } = [];

    /// <summary>Null unless it is a scan.</summary>
    public Registration? Registration { get; init; }

    /// <inheritdoc cref="Registration"/>
    public ScanCloud? Cloud { get; init; }

    /// <summary>For a scan, one for each element of the model at the time.</summary>
    public IReadOnlyList<ElementCheck> Elements { get; init; } = [];

    /// <summary>What a person should look at, one line each.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    public Examination With(Func<Sighting, Sighting> change) => this with { Sightings = [.. Sightings.Select(change)] };

    /// <summary>Its documents, and its sightings' attachments and textures. One may come more than once.</summary>
    public IEnumerable<Attachment> Attachments() =>
    [
        .. Documents, .. Sightings.SelectMany(sighting => sighting.Attachments),
        .. Sightings.Select(sighting => sighting.Texture?.Image).OfType<Attachment>(),
    ];
}

/// <summary>How a scan lies on the model.</summary>
/// <param name="Matrix">The images of the three axes and of the origin, as twelve numbers: a stored vector is too coarse.</param>
/// <param name="Crs">Of the scan.</param>
/// <param name="Error">The root mean square distance of the matched surface, in metres.</param>
/// <param name="Matched">The share of the scanned faces near the model that lie on it.</param>
/// <param name="IsAmbiguous">Whether another placement fits as well, and nothing told them apart.</param>
internal sealed record Registration(double[] Matrix, CoordinateSystem Crs, double Error, double Matched, bool IsAmbiguous)
{
    /// <summary>From the scan's coordinates, in metres. It is rigid but for one scale.</summary>
    public Affine ToModel() => Affine.FromNumbers(Matrix);

    public double Scale() => ToModel().X.Length;
}

/// <summary>A scan as the store keeps it: the hashes of its thinned parts, and the twelve numbers that take those to the model.</summary>
internal sealed record ScanCloud(IReadOnlyList<string> Parts, double[] Matrix);

/// <summary>What a scan showed of one element.</summary>
/// <param name="Element">Its id.</param>
/// <param name="Area">Of its surface, in m², less what touches other elements.</param>
/// <param name="Inspected">The share of that which was seen closely enough. Of the rest nothing is known.</param>
internal sealed record ElementCheck(string Element, double Area, double Inspected)
{
    /// <summary>The scatter of the scan about the as-built surface, as a standard deviation in metres. Null if none was seen.</summary>
    public double? Noise { get; init; }

    /// <summary>The least depth that counted as lost, in metres.</summary>
    public double? Threshold { get; init; }

    public IReadOnlyList<Dimension> Dimensions { get; init; } = [];

    /// <summary>How far it stands from its place in the model, as far as its seen faces tell.</summary>
    public Vec3 Shift { get; init; }

    /// <summary>Where it was seen, and how far the scan lies from its as-built surface there.</summary>
    public SurfaceMap? Deviations { get; init; }
}

/// <summary>An element's "length", "width", "height" or "diameter" in metres. As built, it is null unless both sides were seen.</summary>
internal sealed record Dimension(string Name, double Design, double? AsBuilt);

/// <summary>A photo or document. The store keeps its content under its <see cref="Scans.Hashes">hash</see>.</summary>
internal sealed record Attachment(string Name, string Hash, long Size)
{
    public bool IsPhoto() => Path.GetExtension(Name).ToLowerInvariant() is ".jpg" or ".jpeg" or ".png" or ".webp";
}
