const hookFor = (word: string, otherwise: keyof HelpStyles): keyof HelpStyles =>
  word === '[options]' ? 'styleOptionText' : '<['.includes(word[0]) ? 'styleArgumentText' : otherwise

/** The style hooks of `Help`. Each gets plain text and returns it styled; by default, unchanged. */
export class HelpStyles {
  /** A heading, such as `Usage:`. */
  styleTitle(text: string): string {
    return text
  }

  /** The usage line, word by word. */
  styleUsage(text: string): string {
    return text.replace(/[^ ]+/g, (word) =>
      this[word === '[command]' ? 'styleSubcommandText' : hookFor(word, 'styleCommandText')](word),
    )
  }

  /** A command's term in the list of commands, word by word. */
  styleSubcommandTerm(text: string): string {
    return text.replace(/[^ ]+/g, (word) => this[hookFor(word, 'styleSubcommandText')](word))
  }

  /** An option's term. */
  styleOptionTerm(text: string): string {
    return this.styleOptionText(text)
  }

  /** An argument's term. */
  styleArgumentTerm(text: string): string {
    return this.styleArgumentText(text)
  }

  /** The description of the command that the help is for. */
  styleCommandDescription(text: string): string {
    return this.styleDescriptionText(text)
  }

  /** An option's description. */
  styleOptionDescription(text: string): string {
    return this.styleDescriptionText(text)
  }

  /** A description in the list of commands. */
  styleSubcommandDescription(text: string): string {
    return this.styleDescriptionText(text)
  }

  /** An argument's description. */
  styleArgumentDescription(text: string): string {
    return this.styleDescriptionText(text)
  }

  /** Every description. */
  styleDescriptionText(text: string): string {
    return text
  }

  /** Options, wherever they appear. */
  styleOptionText(text: string): string {
    return text
  }

  /** Arguments, wherever they appear. */
  styleArgumentText(text: string): string {
    return text
  }

  /** Subcommands, wherever they appear. */
  styleSubcommandText(text: string): string {
    return text
  }

  /** The command's own name in the usage line. */
  styleCommandText(text: string): string {
    return text
  }
}
