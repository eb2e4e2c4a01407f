/** A title in each bundled script, with its language tag where the glyph forms depend on it. */
export const SCRIPT_SAMPLES: [label: string, text: string, lang?: string][] = [
  ['Latin', 'Efficient office typography: AVAST, “Toward” 2026'],
  ['Vietnamese', 'Những điều kỳ diệu ở Việt Nam mà bạn chưa biết'],
  ['Greek', 'Η γρήγορη καφέ αλεπού πηδά πάνω από τον σκύλο'],
  ['Cyrillic', 'Съешь ещё этих мягких французских булок, Ґіє'],
  ['Japanese', '日本語の「見出し」は、直感で骨組みを写す。チェック！', 'ja'],
  ['Simplified Chinese', '这是简体中文的标题：直觉、骨架与写作。', 'zh-Hans'],
  ['Traditional Chinese', '這是繁體中文的標題：直覺、骨架與寫作。', 'zh-Hant'],
  ['Korean', '한국어 제목도 깔끔하게 줄을 바꿉니다', 'ko'],
  ['Arabic', 'مرحبا بالعالم: (دليل 2026) لِلمُبتدِئين في CSS!'],
  ['Hebrew', 'שלום World 2026! בְּרֵאשִׁית (מדריך) למתחילים'],
  ['Devanagari', 'क्षत्रिय और विद्यार्थी की श्रृंखला। हिन्दी में लिखें'],
  ['Bengali', 'বিজ্ঞান ও প্রযুক্তি নিয়ে বাংলায় লেখা শিরোনাম।'],
  ['Tamil', 'தமிழ் மொழியில் எழுதப்பட்ட தலைப்பு ஸ்ரீ'],
  ['Thai', 'ภาษาไทยไม่มีช่องว่างระหว่างคำแต่ก็ตัดบรรทัดได้ถูกต้องน้ำผู้ใหญ่'],
  ['Symbols', '→ ⇒ ★ ✓ ∞ ≠ ∑ € ₹ ™ ♪ ⌘ ① ½'],
  ['Emoji', '👩‍👩‍👧 🇯🇵 🇧🇷 1️⃣ 👍🏽 ❤️ 🏳️‍🌈 🧑🏿‍🚀 🫩 ❤️‍🔥 🏴󠁧󠁢󠁳󠁣󠁴󠁿 2026 #1'],
]
