import type { ReactNode } from "react";
import { useSwitchChain } from "wagmi";
import { useSite } from "../core/context";
import { Steps } from "./Steps";
import { type Job, useTask } from "./useTask";
import { useAskForWallet, useWallet } from "./useWallet";

interface Props {
  /** Without it, this is its form's submit button. */
  onClick?(): void;
  disabled?: boolean;
  isQuiet?: boolean;
  children: ReactNode;
}

/** A button that needs a wallet. Until there is one on the right chain, it asks for that instead. */
export function WalletButton({ onClick, disabled, isQuiet, children }: Props): ReactNode {
  const [{ account, isOnOtherChain }, askForWallet] = [useWallet(), useAskForWallet()];
  const className = isQuiet ? undefined : "primary";
  if (isOnOtherChain) return <SwitchButton />;
  if (!account)
    return (
      <button type="button" className={className} onClick={askForWallet}>
        Connect wallet
      </button>
    );
  // A button that is really disabled would lose the keyboard's focus.
  return (
    <button
      type={onClick ? "button" : "submit"}
      className={className}
      aria-disabled={disabled}
      onClick={(event) => (disabled ? event.preventDefault() : onClick?.())}
    >
      {children}
    </button>
  );
}

export function SwitchButton(): ReactNode {
  const [{ deployment, chainName }, { mutate, isPending, error }] = [useSite(), useSwitchChain()];
  return (
    <>
      <button type="button" className="primary" onClick={() => isPending || mutate({ chainId: deployment.chainId })}>
        {isPending ? "Confirm in your wallet" : `Switch to ${chainName}`}
      </button>
      {error && (
        <small role="alert">
          Your wallet did not switch. Choose {chainName}, with chain id {deployment.chainId}, in the wallet itself.
        </small>
      )}
    </>
  );
}

/** A button that runs one job, and shows its steps. */
export function TaskButton({ job, disabled, ...rest }: Omit<Props, "onClick"> & { job: Job }): ReactNode {
  const task = useTask();
  return (
    <div className="task">
      <WalletButton {...rest} disabled={disabled || task.isBusy} onClick={() => task.run(job)} />
      <Steps task={task} />
    </div>
  );
}
