namespace InfraTwin.Scans;

/// <summary>
/// A fault that the user can mend and that trying again cannot. The message is one line: the file, the cause, what to do.
/// </summary>
internal sealed class InputException(string message) : Exception(message.ReplaceLineEndings(" "))
{
    public InputException(string file, string cause, string remedy)
        : this($"{file}: {cause}. {remedy}.")
    {
    }

    /// <summary>The file may only be in the middle of being copied.</summary>
    public bool IsIncomplete { get; init; }

    public static InputException Incomplete(string file, string cause) =>
        new(file, cause, "Copy it again from its source") { IsIncomplete = true };
}
