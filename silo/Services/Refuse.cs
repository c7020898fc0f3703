using System.Diagnostics.CodeAnalysis;
using InfraTwin.Client;

namespace InfraTwin.Silo.Services;

internal static class Refuse
{
    public static void Unless([DoesNotReturnIf(false)] bool holds, string reason, int status = 400)
    {
        if (!holds)
        {
            throw new TwinException(status, reason);
        }
    }
}
