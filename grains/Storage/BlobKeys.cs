namespace InfraTwin.Grains.Storage;

/// <summary>Where blobs lie. All that a survey makes is in its one folder, and no key holds a user's text.</summary>
internal static class BlobKeys
{
    public const string Surveys = "surveys", Uploads = "uploads", Audit = "audit", Inventories = "inventories";

    /// <summary>The key, if it cannot lead out of a store.</summary>
    public static string Checked(string key) =>
        key.Split('/').All(name => name is [not '.', ..] && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-'))
            ? key
            : throw new ArgumentException($"'{key}' is not a blob key.", nameof(key));

    public static string Folder(string survey) => $"{Surveys}/{survey}";

    public static string UploadFolder(string upload) => $"{Uploads}/{upload}";

    public static string Chunk(string upload, int index) => $"{UploadFolder(upload)}/{index:D6}";

    public static string Inventory(int shard, int number, string hash) => $"{Inventories}/{shard}/{number:D6}-{hash}.json";

    public static string Route(string survey) => $"{Folder(survey)}/route";

    public static string Points(string survey, int part) => $"{Folder(survey)}/points/{part:D6}";

    public static string Findings(string survey, int tile) => $"{Folder(survey)}/tiles/{tile:D6}.json";

    public static string Image(string survey, int tile) => $"{Folder(survey)}/tiles/{tile:D6}.image";

    public static string Model(string survey) => $"{Folder(survey)}/model.json";

    /// <summary>What only the survey's own steps need.</summary>
    public static string ScratchFolder(string survey) => $"{Folder(survey)}/scratch";

    public static string Scratch(string survey, string name) => $"{ScratchFolder(survey)}/{name}";

    public static string Source(string import) => $"{Folder(import)}/source";

    public static string Examinations(string survey) => $"{Folder(survey)}/examinations.json";

    /// <summary>In the folder of the first delivery that brought it to the asset.</summary>
    public static string Attachment(string survey, string hash) => $"{Folder(survey)}/attachments/{hash}";

    public static string RevisionFile(string survey, string revision, string name) => $"{Folder(survey)}/revision-{revision}/{name}";
}
