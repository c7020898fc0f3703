import { correct, useChange } from '../api/answers';
import { gradeNames } from '../scales';
import { Field, Form, type Entries } from '../ui/Form';

export function Override({ name, elements = [] }: { name: string; elements?: { id: string; name: string }[] }) {
  const rate = useChange((form: Entries) =>
    correct(name, { type: 'rate', id: form.text('id'), grade: form.number('grade'), note: form.text('note') }),
  );
  return (
    <details>
      <summary>Override a grade</summary>
      <Form change={rate} submit="Save the grade">
        <div className="pair">
          <Field label="Of">
            <select name="id">
              <option value="">The whole asset</option>
              {elements.map(element => (
                <option key={element.id} value={element.id}>
                  {element.name}
                </option>
              ))}
            </select>
          </Field>
          <Field label="Grade">
            <select name="grade">
              {gradeNames.map((word, i) => (
                <option key={word} value={i + 1}>
                  {i + 1} {word}
                </option>
              ))}
            </select>
          </Field>
        </div>
        <Field label="Reason">
          <textarea name="note" rows={2} maxLength={1000} required />
        </Field>
      </Form>
    </details>
  );
}
