import { Component, type ReactNode, Suspense } from "react";

/** For a part whose code is fetched when it is first shown, which can fail. */
export class Later extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasFailed) return <Suspense>{this.props.children}</Suspense>;
    return (
      <p className="notice danger floating" role="alert">
        This could not be shown. Check your connection. <button onClick={() => location.reload()}>Reload</button>
      </p>
    );
  }
}
