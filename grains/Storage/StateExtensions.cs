using Orleans.Core;

namespace InfraTwin.Grains.Storage;

internal static class StateExtensions
{
    /// <summary>
    /// Stores a grain's next state. If that fails, the grain goes back to what is stored, which may after all be the new
    /// state, or another activation's.
    /// </summary>
    public static async Task Store<T>(this IStorage<T> state, T next)
    {
        var last = state.State;
        try
        {
            state.State = next;
            await state.WriteStateAsync();
        }
        catch
        {
            state.State = last;
            await state.ReadStateAsync();
            throw;
        }
    }
}
