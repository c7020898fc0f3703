using System.Globalization;
using InfraTwin.Extraction;
using InfraTwin.Scans;

namespace InfraTwin.Core;

/// <summary>What every call into the libraries passes through.</summary>
internal static class Boundary
{
    /// <summary>
    /// The libraries write numbers as files need them, whatever the caller's culture, and their own exceptions stay inside.
    /// </summary>
    public static T Cross<T>(Func<T> call)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return call();
        }
        catch (Exception fault) when (fault is InputException or NothingFoundException)
        {
            throw new InvalidDataException(fault.Message, fault);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
