using InfraTwin.Assets;

namespace InfraTwin.Grains.Network;

/// <summary>An asset as queries see it: its model and its listing as one. The later inspection gives its condition.</summary>
internal sealed class CatalogRow(CatalogEntry entry)
{
    public CatalogEntry Entry => entry;

    public string Name => entry.Asset;

    public AssetKind Kind => entry.Summary?.Kind ?? entry.Listing!.Kind;

    public Place? Place => entry.Summary?.Place ?? entry.Listing?.Place;

    public double? Length => entry.Summary?.Length ?? entry.Listing?.Length;

    public Standing Standing { get; } = (entry.Summary?.Standing, entry.Listing?.Standing) switch
    {
        ({ } model, { } listed) => listed.Inspected > (model.Inspected ?? Surveyed(entry)) ? listed.After(model) : model.After(listed),
        var (model, listed) => model ?? listed ?? Standing.Unknown,
    };

    /// <summary>Of its last survey or inspection; null if only an inventory without dates has it.</summary>
    public DateOnly? Date => entry.Summary is null || Standing.Inspected > entry.Date ? Standing.Inspected : entry.Date;

    public Deadline? Due => Standing.Deadlines is [var soonest, ..] ? soonest : null;

    /// <summary>With the repaired.</summary>
    public DefectDigest[] Defects => entry.Summary?.Defects ?? [];

    public int DefectsPresent => entry.Summary?.Damage?.Present ?? 0;

    public int Changes => entry.Summary?.Changes ?? 0;

    public int Exceedances => entry.Summary?.Rail?.Exceedances ?? 0;

    /// <summary>Doubtful stretches, and defects that nobody has confirmed or rejected.</summary>
    public int ToReview => (entry.Summary?.ReviewItems ?? 0) + (entry.Summary?.Damage?.Open ?? 0);

    /// <summary>A survey counts as an inspection of a corridor, but not of a structure.</summary>
    private static DateOnly Surveyed(CatalogEntry entry) => entry.Summary!.Kind.IsStructure() ? DateOnly.MinValue : entry.Date;
}
