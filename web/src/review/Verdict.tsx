import { correct } from '../api/answers';
import { titleOf, type Defect } from '../defects/defect';
import { Action } from '../ui/Form';

export function Verdict({ asset, defect }: { asset: string; defect: Defect }) {
  const button = (type: string, word: string) => (
    <Action label={`${word} ${titleOf(defect)}`} run={() => correct(asset, { type, id: defect.id })}>
      {word}
    </Action>
  );
  return (
    <>
      {defect.verdict !== 'confirmed' && button('confirm', 'Accept')}
      {defect.verdict !== 'rejected' && button('reject', 'Reject')}
    </>
  );
}
