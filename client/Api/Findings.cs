using System.Text.Json;
using System.Text.Json.Serialization;

namespace InfraTwin.Client;

/// <summary>What was found on one day, by hand or in photos. Positions are x, y and z as in result.json's elements, in metres.</summary>
/// <param name="Date">Of the inspection. It may be before those that the asset has.</param>
/// <param name="Findings">None, if nothing was found.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NewExamination(DateOnly Date, IReadOnlyList<NewFinding> Findings)
{
    /// <summary>"hand", the default; or "photos" for what a program has measured, which stays open until a person confirms it.</summary>
    public string? Method { get; init; }

    public string? Inspector { get; init; }

    /// <summary>The owner's word for the kind of inspection, such as "principal".</summary>
    public string? Kind { get; init; }

    public string? Note { get; init; }

    /// <summary>The names of the sheet or the photos that it came from. They are not stored.</summary>
    public IReadOnlyList<string>? Files { get; init; }

    /// <summary>Locations, as for a <see cref="NewSurvey"/>, of files that belong to no one finding.</summary>
    public IReadOnlyList<string>? Documents { get; init; }

    /// <summary>What a person should look at, one line each.</summary>
    public IReadOnlyList<string>? Doubts { get; init; }

    internal IEnumerable<string> Locations() =>
        Findings.SelectMany(finding => (finding?.Attachments ?? []).Append(finding?.Texture?.Image))
            .Concat(Documents ?? [])
            .OfType<string>();

    internal NewExamination Relocated(Func<string, string> move) => this with
    {
        Documents = Documents?.Select(move).ToList(),
        Findings =
        [
            .. Findings.Select(finding => finding with
            {
                Attachments = finding.Attachments?.Select(move).ToList(),
                Texture = finding.Texture is { } texture ? texture with { Image = move(texture.Image) } : null,
            }),
        ],
    };
}

/// <summary>One defect as it was found. It needs a type and an element or a position; or else the id of a known defect.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NewFinding
{
    /// <summary>Such as "crack", "spalling" or "exposed reinforcement".</summary>
    public string? Type { get; init; }

    /// <summary>Its id, name or GlobalId. By default the nearest to the position.</summary>
    public string? Element { get; init; }

    /// <summary>A known defect's id, such as "defect-7"; or a label of your own, which holds within one request.</summary>
    public string? Defect { get; init; }

    /// <summary>Its middle. Without lines or a patch, it gets a patch there that is sized by its measurements.</summary>
    public IReadOnlyList<double>? Position { get; init; }

    /// <summary>A crack's branches, each a list of positions.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>>? Lines { get; init; }

    /// <summary>The part of the element's surface that it covers.</summary>
    public NewPatch? Patch { get; init; }

    /// <summary>By default, the first photo among its attachments is laid on its patch.</summary>
    public NewTexture? Texture { get; init; }

    public IReadOnlyList<Reading>? Measurements { get; init; }

    /// <summary>From 0 to 1, which is the default.</summary>
    public double? Confidence { get; init; }

    /// <summary>In the owner's catalogue. It is kept as it is given.</summary>
    public string? Code { get; init; }

    public string? Note { get; init; }

    /// <summary>The name of a group of defects, which may lie on several elements.</summary>
    public string? Group { get; init; }

    /// <summary>The group's deterioration process. Without a group, it names one.</summary>
    public string? Process { get; init; }

    /// <summary>The group's rating.</summary>
    public string? Condition { get; init; }

    /// <summary>The ids or labels of the defects that caused it.</summary>
    public IReadOnlyList<string>? Causes { get; init; }

    /// <summary>Locations of photos and documents, as for a <see cref="NewSurvey"/>.</summary>
    public IReadOnlyList<string>? Attachments { get; init; }

    /// <summary>Its row in a sheet, by which a refusal names it.</summary>
    public int? Row { get; init; }
}

/// <summary>Positions, and for each triangle three indices into them from 0, counter-clockwise from outside.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NewPatch(IReadOnlyList<IReadOnlyList<double>> Vertices, IReadOnlyList<IReadOnlyList<int>> Triangles);

/// <summary>A picture, by its location, on an element's surface.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NewTexture(string Image)
{
    /// <summary>By default the finding's patch.</summary>
    public NewPatch? Surface { get; init; }

    /// <summary>For each vertex, u and v from 0 to 1 with v up. By default they are generated.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Coordinates { get; init; }
}

/// <summary>A measurement of a defect.</summary>
/// <param name="Name">Such as "width", "area" or "crackClass"; or one of your own.</param>
/// <param name="Value">A number, text, true or false.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record Reading(string Name, JsonElement Value)
{
    /// <summary>
    /// Such as "mm", "cm2", "deg" or "%". By default, and in every answer, numbers are in metres, radians and shares of 1.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>One standard deviation, in the same unit.</summary>
    public double? Uncertainty { get; init; }

    /// <summary>Of a number, a string or a bool.</summary>
    public static Reading Of(string name, object value, double? uncertainty = null) =>
        new(name, JsonSerializer.SerializeToElement(value)) { Uncertainty = uncertainty };
}
