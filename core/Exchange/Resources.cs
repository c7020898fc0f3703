namespace InfraTwin.Exchange;

internal static class Resources
{
    public static string Text(string name)
    {
        using var reader = new StreamReader(
            typeof(Resources).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name));
        return reader.ReadToEnd();
    }
}
