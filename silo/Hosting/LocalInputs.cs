using InfraTwin.Grains.Surveys;
using InfraTwin.Scans;

namespace InfraTwin.Silo.Hosting;

/// <summary>Files on this machine, read where they lie.</summary>
internal sealed class LocalInputs : IInputs
{
    public InputFile Open(Input input) => InputFile.At(input.Location) with { Name = input.Name };
}
