namespace InfraTwin.Grains.Storage;

internal static class StateExtensions
{
    /// <summary>
    /// Changes and stores a grain's state. If storing fails, the state is read back, so that it does not claim what was not stored.
    /// </summary>
    public static async Task Change<T>(this IPersistentState<T> state, Action<T> change)
    {
        change(state.State);
        try
        {
            await state.WriteStateAsync();
        }
        catch
        {
            await state.ReadStateAsync();
            throw;
        }
    }
}
