using InfraTwin.Assessment.Frames;
using InfraTwin.Assets;
using InfraTwin.Exchange.Results;

namespace InfraTwin.Exchange.Solvers;

/// <summary>What a structural export is to carry, and into how many elements each edge is divided.</summary>
internal sealed record SolverOptions(Loads Loads, int Divisions)
{
    public const int MostDivisions = 50;

    public static SolverOptions Default { get; } = new(Loads.OwnWeight, 1);
}

internal static class SolverFiles
{
    /// <summary>See <see cref="RevisionFiles.Exports"/>. None unless the asset has members.</summary>
    public static (string Format, string Name, Action<Stream> Write)[] Of(Revision revision, SolverOptions options)
    {
        Frame Frame() => Assessment.Frames.Frame.Of(revision.Model, options.Loads);
        return revision.Model.Truss.Members.Count == 0 ? [] :
        [
            ("diana", "diana.dat", stream => Diana.WriteData(stream, revision.Asset, Frame(), options.Divisions)),
            ("diana", "diana.py", stream => Diana.WriteScript(stream, revision.Asset, Frame(), options.Divisions)),
            ("inp", "frame.inp", stream => Calculix.Write(stream, revision.Asset, Frame(), options.Divisions)),
            ("frame", "frame.json", stream => FrameJson.Write(stream, revision, Frame().Divided(options.Divisions))),
        ];
    }
}
