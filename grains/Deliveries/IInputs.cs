using InfraTwin.Scans;

namespace InfraTwin.Grains.Deliveries;

/// <summary>A delivered file.</summary>
/// <param name="Name">As the user knows it.</param>
/// <param name="Hash">Of its content; or, for a file that is read where it was delivered, of its location, length and time.</param>
/// <param name="Location">A scheme, a colon and a path: "file", "upload", "folder" or "blob".</param>
/// <param name="Length">Bytes.</param>
[GenerateSerializer, Immutable, Alias("input")]
internal sealed record Input(
    [property: Id(0)] string Name, [property: Id(1)] string Hash, [property: Id(2)] string Location, [property: Id(3)] long Length);

/// <summary>The places that surveys are read from.</summary>
internal interface IInputs
{
    InputFile Open(Input input);

    /// <summary>The file at a "folder:" or "blob:" location, or else all files below it. Each is named by its location.</summary>
    /// <exception cref="InputException">It is not a location that this server reads.</exception>
    Task<List<Input>> List(string location);
}

internal static class InputsExtensions
{
    /// <summary>The scans among a folder's files, with the materials and pictures that they name. It reads, and so blocks.</summary>
    public static List<Input> ScansAmong(this IInputs inputs, List<Input> files, string? columns)
    {
        var opened = files.ToDictionary(inputs.Open);
        var scans = opened.Keys.Where(file => DeliveryFolder.IsScan(file, columns)).ToList();
        return [.. scans.Concat(DeliveryFolder.CompanionsAmong(opened.Keys, scans)).Select(file => opened[file])];
    }
}
