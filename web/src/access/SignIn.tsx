import { answers, useChange } from '../api/answers';
import { answer, api, credential } from '../api/client';
import { Field, Form, type Entries } from '../ui/Form';
import logo from '../ui/logo.svg';

export function SignIn() {
  const signIn = useChange(async (form: Entries) => {
    const key = form.text('key') ?? '';
    const me = /^[!-~]+$/.test(key) ? await answer(api.GET('/api/v1/me', { headers: { Authorization: `Bearer ${key}` } })) : null;
    if (!me?.caller) {
      throw new Error('This server does not know that key, or it has run out. Ask your administrator for one.');
    }

    credential.clear();
    credential.set(key, form.has('keep'));
    answers.setQueryData(['me'], me);
  });
  return (
    <main className="sign-in">
      <div className="card">
        <h1 className="brand">
          <img src={logo} alt="" />
          InfraTwin
        </h1>
        <Form change={signIn} submit="Sign in">
          <Field label="Access key or token">
            <input name="key" type="password" autoComplete="current-password" required autoFocus />
          </Field>
          <label className="check">
            <input name="keep" type="checkbox" />
            Stay signed in on this device
          </label>
        </Form>
      </div>
    </main>
  );
}
