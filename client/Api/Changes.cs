namespace InfraTwin.Client;

/// <summary>What has changed from one revision, by its number, to another, in order of station.</summary>
public sealed record AssetDiff(int From, int To, IReadOnlyList<AssetChange> Changes);

/// <summary>One change.</summary>
/// <param name="Type">
/// "gone", "new", "leaning", "bent", "faded", "moved", "gauge", "cant", "altered", "grown" or "repaired"; looking back, also "smaller".
/// </param>
/// <param name="Kind">"sign", "lamp", "mast", "guardrail", "marking", "track", "member", "element" or "defect".</param>
/// <param name="Id">Of that object.</param>
/// <param name="From">The least station that it reaches, in the second revision.</param>
/// <param name="To">The greatest.</param>
/// <param name="Position">Where it is greatest: x, y and z in metres.</param>
/// <param name="Amount">
/// Radians of lean; the share of paint that is lost; or metres, which for gauge and cant have a sign. Looking back, all but a move
/// have the other sign.
/// </param>
/// <param name="Text">For people.</param>
public sealed record AssetChange(
    string Type,
    string Kind,
    string Id,
    double From,
    double To,
    IReadOnlyList<double> Position,
    double? Amount,
    string Text);
