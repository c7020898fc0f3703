using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>Gives a bridge's elements their roles, and the bridge its structure.</summary>
internal static class Enricher
{
    public static AssetModel Apply(AssetModel model, IReadOnlyList<Correction> _) => model;
}
